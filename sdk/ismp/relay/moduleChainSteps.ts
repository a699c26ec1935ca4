import {
  type Account,
  type Address,
  getAddress,
  type Hex,
  isAddress,
  TransactionRejectedRpcError,
  zeroAddress,
} from 'viem'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { timeoutClaim } from '../explain.ts'
import { type HubCall, toRuntimeCall } from '../hubClient.ts'
import type { HubEvidence, HubMessage, StateProof } from '../hubSchema.ts'
import { signCall } from '../moduleChain/client.ts'
import { nonDeliveryKey, runtimeSentKey } from '../moduleChain/keys.ts'
import { receiverOf, senderOf } from '../packet.ts'
import { toChainId, toStateMachineId } from '../stateMachine.ts'
import type { IsmpWaitReason } from '../status.ts'
import type { RelayedMessage } from '../types.ts'
import { versionOf } from '../version.ts'
import { followedBy } from './moduleChainPlan.ts'
import type { Outcome } from './relayByHand.ts'
import type { FollowStep, HandleStep } from './step.ts'
import type { NetworkView } from './view.ts'

export type HandleTask = { message: RelayedMessage; step: HandleStep }

/** Proves keys of the trie of the hub, or of a chain with modules. */
async function proveRuntimeKeys(
  call: HubCall,
  stateMachine: string,
  height: bigint,
  keys: readonly Hex[],
): Promise<StateProof> {
  return {
    stateMachine,
    height,
    nodes: (await call('ismp_queryStateProof', height, [...keys])).proof,
  }
}

export function proveKeys(
  client: ChainClient,
  height: bigint,
  keys: readonly Hex[],
): Promise<StateProof> {
  return proveRuntimeKeys(toRuntimeCall(client), toStateMachineId(client.chain.id), height, keys)
}

/** A parachain's own blocks bring it its siblings' headers, so it needs no consensus relayer. */
export function isParachain(chainId: number): boolean {
  return toStateMachineId(chainId).startsWith('KUSAMA-')
}

/** Sends by whichever of `handle` and `handle_unsigned` the chain has enabled. */
export async function handleOn(
  view: NetworkView,
  chainId: number,
  account: Account,
  message: HubMessage,
): Promise<HubEvidence> {
  const client = getChainClient(view.clients, chainId)
  const call = toRuntimeCall(client)
  const { handle } = await view.once(`${chainId}/fees`, () => call('ismp_queryFees'))
  if (handle === 'unsigned') return call('ismp_handleUnsigned', [message])
  return signCall({ ...client, account } as Wallet, 'handle', { messages: [message] })
}

/** Gives a chain a newer block of its witness. Resolves `false` if there is none yet that would do. */
export async function follow(
  view: NetworkView,
  { chainId, witness, target }: FollowStep,
  account: Account,
): Promise<boolean> {
  const client = getChainClient(view.clients, chainId)
  const followed = await followedBy(view, client, witness)
  if (!followed) return false
  if (isParachain(chainId))
    return !!(await toRuntimeCall(client)('parachain_authorBlock', witness, target))
  const { consensusState, consensusStateId } = followed
  const proof = await view.hub('consensus_proveFinality', consensusState, target, witness)
  if (proof) await handleOn(view, chainId, account, { type: 'consensus', consensusStateId, proof })
  return !!proof
}

/** One message for tasks that share a chain, a witness, a height, a kind, and whether they deliver. */
export async function buildHandling(
  view: NetworkView,
  tasks: readonly [HandleTask, ...HandleTask[]],
  relayer: Address,
): Promise<HubMessage> {
  const { chainId, witness, height, leaf } = tasks[0].step
  const version = versionOf(getChainClient(view.clients, chainId).chain)
  const isFromHub = witness === (await view.hubChain()).stateMachine
  const call = isFromHub
    ? view.hub
    : toRuntimeCall(getChainClient(view.clients, toChainId(witness) ?? -1))
  const prove = (keys: Hex[]): Promise<StateProof> => proveRuntimeKeys(call, witness, height, keys)

  if (!leaf) {
    const packets = tasks.map(({ message }) => message)
    const keys = packets.flatMap((packet) => [
      version.hubReceiptKey(packet),
      nonDeliveryKey(packet),
    ])
    return { type: 'timeout', packets, proof: await prove(keys) }
  }
  const packets = tasks.flatMap(({ step }) => step.leaf ?? [])
  const proof = await prove(packets.map((packet) => runtimeSentKey(version, packet)))
  return {
    type: leaf.kind === 'getResponse' ? leaf.kind : 'post',
    packets,
    proof,
    relayer,
  } as HubMessage
}

/** Runs a module's callback without a block. Resolves with why it fails, if it does. */
export async function simulateHandling(
  view: NetworkView,
  task: HandleTask,
): Promise<IsmpWaitReason | undefined> {
  const client = getChainClient(view.clients, task.step.chainId)
  const message = await buildHandling(view, [task], zeroAddress)
  const events = await toRuntimeCall(client)('ismp_queryOutcome', [message])
  const failure = events.find(({ type }) => type.endsWith('Failed'))
  if (!failure) return undefined
  const id = task.step.leaf ? receiverOf(task.message) : senderOf(task.message)
  const address = isAddress(id) ? getAddress(id) : id
  const revert = { data: '0x', description: `${failure.error}` } as const
  const description = `The callback of ${address} on ${client.chain.name} fails: ${revert.description}`
  return { reason: 'callbackReverts', description, address, revert }
}

/** What a message waits for, when its next step is on a chain with modules. */
export async function explainStep(
  view: NetworkView,
  message: RelayedMessage,
  step: FollowStep | HandleStep,
  isTimeout: boolean,
): Promise<IsmpWaitReason> {
  const failure =
    step.type === 'handle' &&
    (await simulateHandling(view, { message, step }).catch((error: unknown) => {
      // The chain refuses a message that has ended, or whose route has changed, since the plan.
      if (!(error instanceof TransactionRejectedRpcError)) throw error
    }))
  if (failure) return failure
  if (isTimeout) return timeoutClaim
  const { chainId, witness } = step
  const { name } = getChainClient(view.clients, chainId).chain
  if (step.type === 'handle')
    return {
      reason: 'moduleDelivery',
      description: `Waiting for a relayer to deliver it on ${name}.`,
    }
  const description = `Waiting for ${name} to learn of block ${step.target.minHeight} of ${witness}.`
  return { reason: 'consensusUpdate', description, chainId, on: 'host' }
}

/** Takes a step by hand, from `account`. */
export async function takeStep(
  view: NetworkView,
  message: RelayedMessage,
  step: FollowStep | HandleStep,
  account: Account,
): Promise<Outcome> {
  if (step.type === 'follow')
    return (
      (await follow(view, step, account)) || {
        blocked: await explainStep(view, message, step, false),
      }
    )
  const task = { message, step }
  const failure = await simulateHandling(view, task)
  if (failure) return { blocked: failure }
  return handleOn(view, step.chainId, account, await buildHandling(view, [task], account.address))
}
