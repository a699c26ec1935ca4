import { type Address, BaseError, encodeFunctionData, getAddress, type Hex } from 'viem'
import { estimateGas, getCode } from 'viem/actions'
import { decodeRevert, findRevertData } from '../../actions/decodeRevert.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { iIsmpAppAbi, ismpHandlerAbi } from '../../contracts/generated/ismp.ts'
import { HandlerRefusedError } from '../errors.ts'
import { hostAbi, hostOf } from '../host.ts'
import { receiverOf, senderOf } from '../packet.ts'
import type { HandlerCall, IsmpWaitReason } from '../status.ts'
import type { RelayedMessage } from '../types.ts'
import { versionOf } from '../version.ts'
import { findWrongVersion } from '../wrongVersion.ts'
import type { CallbackStep, HostStep } from './step.ts'
import type { NetworkView } from './view.ts'

export type CallbackTask = { message: RelayedMessage; step: CallbackStep }

/** EIP-7825's limit for one transaction. */
export const maxGas = 2n ** 24n

function handlerCall({ chain }: ChainClient, data: Hex): HandlerCall {
  return { chainId: chain.id, to: getContractAddress(chain, 'ismpHandler'), data }
}

export function consensusCall(client: ChainClient, proof: Hex): HandlerCall {
  const args = [hostOf(client).address, proof] as const
  return handlerCall(
    client,
    encodeFunctionData({ abi: ismpHandlerAbi, functionName: 'handleConsensus', args }),
  )
}

/** `undefined` if the hub has no block yet that would do. */
export async function buildUpdateCall(
  view: NetworkView,
  { chainId, target }: Extract<HostStep, { type: 'updateHost' }>,
): Promise<HandlerCall | undefined> {
  const client = getChainClient(view.clients, chainId)
  const trustedState = await view.readHost<Hex>(client, 'consensusState')
  const proof = await view.hub('consensus_proveFinality', trustedState, target)
  return proof && consensusCall(client, proof)
}

/** One call for tasks that share a type of step, a chain, a height and a kind of message. */
export async function buildCallbackCall(
  view: NetworkView,
  tasks: readonly [CallbackTask, ...CallbackTask[]],
): Promise<HandlerCall> {
  const { chainId, height, type } = tasks[0].step
  const client = getChainClient(view.clients, chainId)
  const version = versionOf(client.chain)
  const host = hostOf(client).address
  const at = { stateMachineId: await view.hubNumber(), height }

  if (type === 'timeOut') {
    const packets = tasks.map(({ message }) => message)
    const { proof } = await view.hub(
      'ismp_queryChildTrieProof',
      height,
      packets.map(version.hubReceiptKey),
    )
    return handlerCall(client, version.encodeTimeout(host, at, packets, proof))
  }
  const leaves = tasks.flatMap(({ step }) => (step.type === 'deliver' ? step.leaf : []))
  const commitments = leaves.map(version.commitment)
  const keys =
    leaves[0]?.kind === 'postRequest' ? { Requests: commitments } : { Responses: commitments }
  const proof = await view.hub('ismp_queryMmrProof', height, keys)
  return handlerCall(client, version.encodeDelivery(host, at, leaves, proof))
}

/**
 * Runs an app's callback as the host would, for the gas that it needs or the reason that it fails.
 * A call to the handler tells neither: the host swallows a failure, even for want of gas.
 */
export async function simulateCallback(
  { clients }: NetworkView,
  { message, step }: CallbackTask,
  relayer: Address,
): Promise<bigint | IsmpWaitReason> {
  const client = getChainClient(clients, step.chainId)
  const version = versionOf(client.chain)
  const host = hostOf(client).address
  const isDelivery = step.type === 'deliver'
  const address = getAddress(isDelivery ? receiverOf(message) : senderOf(message))
  const where = `${address} on ${client.chain.name}`

  if (!(await getCode(client, { address }))) {
    if (!isDelivery || message.kind !== 'postRequest') return 0n
    return { reason: 'noReceiver', description: `There is no contract at ${where}.`, address }
  }
  const { data, slots } = isDelivery
    ? version.deliveryCallback(step.leaf, relayer)
    : version.timeoutCallback(message, relayer)
  const stateOverride = [{ address: host, stateDiff: slots }]
  try {
    return await estimateGas(client, {
      account: host,
      to: address,
      data,
      stateOverride,
      prepare: false,
    })
  } catch (error) {
    const revertData = findRevertData(error)
    const halt =
      error instanceof BaseError && /gas|opcode|jump|stack/i.test(error.details) && error.details
    if (!revertData && !halt) throw error
    const wrongVersion = revertData === '0x' && (await findWrongVersion(client, address))
    if (wrongVersion) return wrongVersion
    const errors = [...version.appAbi, ...iIsmpAppAbi, ...hostAbi]
    const revert = revertData
      ? decodeRevert(revertData, errors)
      : { data: '0x' as const, description: `${halt}` }
    const description = `The callback of ${where} fails: ${revert.description}`
    return { reason: 'callbackReverts', description, address, revert }
  }
}

/** Gas for a handler call whose callbacks need `callbackGas`. Throws if the handler would refuse it. */
export async function estimateHandlerGas(
  client: ChainClient,
  call: HandlerCall,
  account: Address,
  callbackGas: bigint,
): Promise<bigint> {
  // Each call on the way down keeps back a 64th, and state may change before the block.
  const total = (((await estimateHandlerCall(client, call, account)) + callbackGas) * 9n) / 8n
  return total < maxGas ? total : maxGas
}

/** The node's own estimate. Throws if the handler would refuse the call. */
export async function estimateHandlerCall(
  client: ChainClient,
  { to, data }: HandlerCall,
  account: Address,
): Promise<bigint> {
  try {
    return await estimateGas(client, { account, to, data, prepare: false })
  } catch (cause) {
    const revertData = findRevertData(cause)
    if (!revertData) throw cause
    throw new HandlerRefusedError(
      decodeRevert(revertData, [...versionOf(client.chain).handlerAbi, ...hostAbi]),
      cause,
    )
  }
}
