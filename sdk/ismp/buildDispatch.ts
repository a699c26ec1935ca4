// Turns an action's parameters into what the host takes, and refuses what would strand the message.

import {
  type Address,
  type Chain,
  type Client,
  type Hex,
  isAddress,
  size,
  stringToHex,
  zeroAddress,
} from 'viem'
import { getBlockNumber } from 'viem/actions'
import { findContractAddress, isModuleChain } from '../clients/chain.ts'
import {
  type ClientsParameter,
  findChainClient,
  getChainClient,
  resolveClients,
} from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { UnknownDestinationError } from '../errors/network.ts'
import { checkBytes, checkUint } from './arguments.ts'
import { findHub } from './hubClient.ts'
import { isEvmKey } from './packet.ts'
import { toStateMachineId } from './stateMachine.ts'
import type { PostRequest } from './types.ts'
import type { Dispatch } from './version.ts'

type CommonParameters = {
  /** Seconds after which the message can be timed out. Default 0, which means never. */
  timeout?: bigint | number | undefined
  /** For the relayer, in the fee token. Default 0. */
  fee?: bigint | undefined
}

type PayerParameter = {
  /** Who gets `fee` back on a timeout. The sender pays it either way. Default: the sender. */
  payer?: Address | undefined
}

type TargetParameters = ClientsParameter & {
  /** A chain, or its id. */
  targetChain: Chain | number
}

export type PostParameters = CommonParameters &
  PayerParameter &
  TargetParameters & {
    /** The contract whose `onAccept` gets the request, or `toModuleId` of such a module. */
    to: Hex
    body: Hex
  }

export type GetParameters = CommonParameters &
  TargetParameters & {
    /** Make them with `storageSlotKey`, `mappingEntryKey`, `accountKey` and `moduleStorageKey`. */
    keys: readonly Hex[]
    /** The target's block to read. Default: its latest. */
    height?: bigint | undefined
    /** Comes back with the response. */
    context?: Hex | undefined
  }

export type PostResponseParameters = CommonParameters &
  PayerParameter & { request: PostRequest; response: Hex }

function buildCommon(
  client: Client,
  { timeout = 0n, fee = 0n, payer }: CommonParameters & PayerParameter,
): Pick<Dispatch, 'timeout' | 'fee' | 'payer'> {
  if (payer !== undefined && (!isAddress(payer) || payer === zeroAddress))
    throw new InvalidArgumentError(
      'payer',
      'expected an address other than zero',
      'A message with no payer can be neither delivered nor timed out.',
    )
  return {
    // The host adds the time, and the sum must fit 64 bits.
    timeout: checkUint('timeout', timeout, 63),
    fee: checkUint('fee', fee, 255),
    // Only a quote can do without an account.
    payer: payer ?? client.account?.address ?? zeroAddress,
  }
}

/** The hub knows best which chains there are. Without it, a chain counts if it names a host. */
async function findTarget(
  client: Client,
  parameters: TargetParameters,
): Promise<{ id: number; dest: Hex }> {
  const { targetChain } = parameters
  const id = typeof targetChain === 'number' ? targetChain : targetChain?.id
  const stateMachine = toStateMachineId(
    isModuleChain(id) ? id : Number(checkUint('targetChain', id, 32)),
  )
  const clients = resolveClients(client, parameters)
  const hub = findHub(clients)
  const chain = typeof targetChain === 'number' ? findChainClient(clients, id)?.chain : targetChain
  const isKnown = hub
    ? await hub('ismp_queryStateMachine', stateMachine)
    : findContractAddress(chain, 'ismpHost') || isModuleChain(chain?.id)
  if (!isKnown) throw new UnknownDestinationError('ISMP', stateMachine)
  return { id, dest: stringToHex(stateMachine) }
}

export async function buildPost(
  client: Client,
  parameters: PostParameters,
): Promise<Extract<Dispatch, { kind: 'postRequest' }>> {
  const { to, body } = parameters
  if (!isAddress(to))
    throw new InvalidArgumentError('to', 'expected a 20-byte address with a valid checksum')
  const post = { ...buildCommon(client, parameters), to, body: checkBytes('body', body) }
  return { kind: 'postRequest', ...post, dest: (await findTarget(client, parameters)).dest }
}

export async function buildGet(client: Client, parameters: GetParameters): Promise<Dispatch> {
  const { keys, context = '0x', targetChain } = parameters
  const takesAnyKey = isModuleChain(typeof targetChain === 'number' ? targetChain : targetChain?.id)
  if (!keys?.length) throw new InvalidArgumentError('keys', 'expected at least one')
  for (const [index, key] of keys.entries())
    if (!isEvmKey(checkBytes(`keys[${index}]`, key)) && !takesAnyKey)
      throw new InvalidArgumentError(
        `keys[${index}]`,
        `expected 20, 32 or 52 bytes, not ${size(key)}`,
        'Make keys with `storageSlotKey`, `mappingEntryKey` or `accountKey`.',
      )
  const get = { ...buildCommon(client, parameters), keys, context: checkBytes('context', context) }
  const { id, dest } = await findTarget(client, parameters)
  const height =
    parameters.height ??
    (await getBlockNumber(getChainClient(resolveClients(client, parameters), id), { cacheTime: 0 }))
  return { kind: 'getRequest', ...get, dest, height: checkUint('height', height, 64) }
}

export function buildPostResponse(client: Client, parameters: PostResponseParameters): Dispatch {
  const { request, response } = parameters
  return {
    kind: 'postResponse',
    ...buildCommon(client, parameters),
    request,
    response: checkBytes('response', response),
  }
}
