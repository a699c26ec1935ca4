import { type Address, encodeFunctionData, getAddress, type Hex } from 'viem'
import { estimateGas } from 'viem/actions'
import { findFailure } from '../../actions/decodeRevert.ts'
import { traceHalt } from '../../actions/traceHalt.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { iIsmpAppAbi, ismpHandlerAbi } from '../../contracts/generated/ismp.ts'
import { HandlerRefusedError } from '../errors.ts'
import { answerOf, hostAbi, hostOf } from '../host.ts'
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

type Callback = {
  client: ChainClient
  account: Address
  to: Address
  data: Hex
  /** The host's slots as they stand during the call, in the form of JSON-RPC. */
  overrides: Record<Address, { stateDiff: Record<Hex, Hex> }>
}

/** The call that the host will make to an app. */
export function callbackOf(
  { clients }: NetworkView,
  { message, step }: CallbackTask,
  relayer: Address,
): Callback {
  const client = getChainClient(clients, step.chainId)
  const version = versionOf(client.chain)
  const account = hostOf(client).address
  const isDelivery = step.type === 'deliver'
  const to = getAddress(isDelivery ? receiverOf(message) : senderOf(message))
  const { data, slots } = isDelivery
    ? version.deliveryCallback(step.leaf, relayer)
    : version.timeoutCallback(message, relayer)
  const stateDiff = Object.fromEntries(slots.map(({ slot, value }) => [slot, value]))
  return { client, account, to, data, overrides: { [account]: { stateDiff } } }
}

type EstimateGas = { Method: 'eth_estimateGas'; Parameters: unknown[]; ReturnType: Hex | null }

/**
 * Runs an app's callback as the host would, for the gas that it needs or the reason that it fails.
 * A call to the handler tells neither: the host swallows a failure, even for want of gas.
 * `last` is its previous result, which spares looking into the same empty revert twice.
 */
export async function simulateCallback(
  view: NetworkView,
  task: CallbackTask,
  relayer: Address,
  last?: IsmpWaitReason,
): Promise<bigint | IsmpWaitReason> {
  const { client, account, to, data, overrides } = callbackOf(view, task, relayer)
  const where = `${to} on ${client.chain.name}`
  const code = await client.request({ method: 'eth_getCode', params: [to, 'latest'] })
  if (answerOf(client, code) === '0x') {
    if (task.step.type !== 'deliver' || task.message.kind !== 'postRequest') return 0n
    return { reason: 'noReceiver', description: `There is no contract at ${where}.`, address: to }
  }
  try {
    const params = [{ from: account, to, data }, 'latest', overrides]
    return BigInt(
      answerOf(client, await client.request<EstimateGas>({ method: 'eth_estimateGas', params })),
    )
  } catch (error) {
    let revert = findFailure(error, [...versionOf(client.chain).appAbi, ...iIsmpAppAbi, ...hostAbi])
    if (!revert) throw error
    if (revert.data === '0x' && !revert.halt) {
      if (last?.reason === 'callbackReverts' && last.revert.description === revert.description)
        return last
      const wrongVersion = await findWrongVersion(client, to)
      if (wrongVersion) return wrongVersion
      const call = { account, to, data, gas: maxGas, stateOverrides: overrides }
      revert = (await traceHalt(client, call)) ?? revert
    }
    const description = `The callback of ${where} fails: ${revert.description}`
    return { reason: 'callbackReverts', description, address: to, revert }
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
    const revert = findFailure(cause, [...versionOf(client.chain).handlerAbi, ...hostAbi])
    throw revert ? new HandlerRefusedError(revert, cause) : cause
  }
}
