// Which commitment a proof can be checked against, or else what must happen first. The latest one is
// best, as nodes prune old state. While it is being challenged the earliest serves, so that a stream
// of updates cannot keep a message waiting.

import { type BaseError, toHex } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { getChainSettings, isModuleChain } from '../../clients/chain.ts'
import type { ChainClient } from '../../clients/clients.ts'
import { max } from '../../utils/bigints.ts'
import { findHostUpdate, hostOf, requestProof } from '../host.ts'
import type { HubCall } from '../hubClient.ts'
import type { BlockTarget, FollowedStateMachine, StateMachineUpdate } from '../hubSchema.ts'
import { toStateMachineId } from '../stateMachine.ts'
import type { ConsensusLink } from '../status.ts'
import { type Step, type Wait, wait } from './step.ts'
import type { NetworkView } from './view.ts'

const incomingFrozen = [1, 3]

export function meetsTarget(
  { height, timestamp }: { height: bigint; timestamp: bigint },
  { minHeight = 0n, minTimestamp = 0n }: BlockTarget,
): boolean {
  return height >= minHeight && timestamp >= minTimestamp
}

function blocked(
  { chain }: ChainClient,
  on: ConsensusLink['on'],
  why: bigint | 'frozen' | 'clientExpired',
): Wait {
  const link = { chainId: chain.id, on }
  const subject = on === 'hub' ? `The hub's client of ${chain.name}` : `The host on ${chain.name}`
  if (typeof why === 'bigint') {
    const description = `${subject} has a challenge period running until Unix time ${why}.`
    return wait({ reason: 'challengePeriod', description, ...link, until: why })
  }
  const state = why === 'frozen' ? 'is frozen' : 'had no consensus update for its unbonding period'
  return wait({
    reason: why,
    description: `${subject} ${state}. Its admin must restore it.`,
    ...link,
  })
}

/** The hub or a chain with modules, as it holds the blocks of `stateMachine`. A wait names `client`. */
type Holder = { call: HubCall; stateMachine: string; client: ChainClient; on: ConsensusLink['on'] }

function onHub({ hub }: NetworkView, client: ChainClient): Holder {
  return { call: hub, stateMachine: toStateMachineId(client.chain.id), client, on: 'hub' }
}

async function usableOn(
  view: NetworkView,
  { client, on }: Holder,
  { challengePeriod }: FollowedStateMachine,
  { height, updateTime }: StateMachineUpdate,
): Promise<bigint | Wait> {
  const until = updateTime + challengePeriod + 1n
  const isOver = challengePeriod === 0n || (await view.hubChain()).now >= until
  return isOver ? height : blocked(client, on, until)
}

/** A height that meets `target` and that `holder` takes proofs for. `undefined` if it needs an update. */
export async function heightHeld(
  view: NetworkView,
  holder: Holder,
  followed: FollowedStateMachine,
  target: BlockTarget,
): Promise<bigint | Wait | undefined> {
  const { call, stateMachine, client, on } = holder
  const { status, latest } = followed
  if (status === 'frozen') return blocked(client, on, 'frozen')
  if (!latest || !meetsTarget(latest, target))
    return status === 'expired' ? blocked(client, on, 'clientExpired') : undefined
  const usable = await usableOn(view, holder, followed, latest)
  if (typeof usable === 'bigint') return usable
  const first = await call('ismp_queryUpdate', stateMachine, target)
  return usableOn(view, holder, followed, first ?? latest)
}

function headNumber(view: NetworkView, client: ChainClient): Promise<bigint> {
  return view.once(`${client.chain.id}/height`, () => getBlockNumber(client, { cacheTime: 0 }))
}

/** What `client`'s node says instead of a proof at `height`, if it gives none. */
function findRefusal(
  view: NetworkView,
  client: ChainClient,
  height: bigint,
): Promise<string | undefined> {
  return view.once(`${client.chain.id}/refusal/${height}`, async () => {
    if (isModuleChain(client.chain.id)) return undefined
    const ask = (): Promise<unknown> =>
      requestProof(client, hostOf(client).address, [], toHex(height))
    // One refusal may be one backend's fault.
    return ask()
      .catch(ask)
      .then(
        () => undefined,
        (error: BaseError) => error.details || error.message,
      )
  })
}

/** `undefined` if the node refused for another cause, which is no news of the block. */
function pruned({ chain }: ChainClient, blockNumber: bigint, refusal = ''): Wait | undefined {
  if (!/trie node|\bstate\b|proof window|too old|as old as|pruned/i.test(refusal)) return undefined
  const description = `The node of ${chain.name} gives no proof of block ${blockNumber} (${refusal.slice(0, 200)}). Use one that keeps older state: reth needs --rpc.eth-proof-window, which is 0 by default.`
  return wait({ reason: 'prunedState', description, chainId: chain.id, blockNumber })
}

/** A height of `client`'s chain that meets `target`, that the hub holds, and that its node can prove. */
export async function heightOnHub(
  view: NetworkView,
  client: ChainClient,
  followed: FollowedStateMachine,
  target: BlockTarget,
  isRenewal = false,
): Promise<bigint | Step> {
  const height = await heightHeld(view, onHub(view, client), followed, target)
  if (height === undefined)
    return { type: 'updateHub', chainId: client.chain.id, target, isRenewal }
  if (typeof height !== 'bigint' || !(await findRefusal(view, client, height))) return height

  // The hub can be given nothing newer than the last final block.
  const depth = BigInt(getChainSettings(client.chain).finalityDepth)
  const final = max(height, (await headNumber(view, client)) - depth)
  const refusal = await findRefusal(view, client, final)
  if (refusal) return pruned(client, final, refusal) ?? height
  return heightOnHub(view, client, followed, { ...target, minHeight: height + 1n }, true)
}

/** As `heightOnHub`, for the one height that a GET names. */
export async function exactHeightOnHub(
  view: NetworkView,
  client: ChainClient,
  followed: FollowedStateMachine,
  height: bigint,
): Promise<bigint | Step> {
  const { id: chainId, name } = client.chain
  const isAhead =
    followed.status === 'frozen' || !followed.latest || followed.latest.height < height
  if (isAhead && (await headNumber(view, client)) < height) {
    const description = `Waiting for block ${height} on ${name}, which the GET reads.`
    return wait({ reason: 'targetHeight', description, chainId, blockNumber: height })
  }
  const lost = pruned(client, height, await findRefusal(view, client, height))
  if (lost) return lost
  if (isAhead) return heightOnHub(view, client, followed, { minHeight: height })
  const stateMachine = toStateMachineId(chainId)
  const update = await view.hub('ismp_queryStateCommitment', { stateMachine, height })
  if (update) return usableOn(view, onHub(view, client), followed, update)
  return { type: 'proveAncestry', chainId, height }
}

/** A height of the hub that meets `target` and that the host on `client`'s chain takes proofs for. */
export async function heightOnHost(
  view: NetworkView,
  client: ChainClient,
  target: BlockTarget,
): Promise<bigint | Step> {
  const [{ now }, hubNumber] = await Promise.all([view.hubChain(), view.hubNumber()])
  const [frozen, latest, needed] = await Promise.all([
    view.readHost<number>(client, 'frozen'),
    view.readHost(client, 'latestStateMachineHeight', hubNumber),
    view.hub('ismp_queryHeader', target),
  ])
  if (incomingFrozen.includes(frozen)) return blocked(client, 'host', 'frozen')
  // A height of 1 stands for none.
  if (!needed || latest < needed.height || latest === 1n) {
    const updated = await view.readHost(client, 'consensusUpdateTime')
    if (now - updated >= (await view.readHost(client, 'unStakingPeriod')))
      return blocked(client, 'host', 'clientExpired')
    return { type: 'updateHost', chainId: client.chain.id, target }
  }

  const period = await view.readHost(client, 'challengePeriod')
  const endOf = async (height: bigint): Promise<bigint> =>
    period + (await view.readHost(client, 'stateMachineCommitmentUpdateTime', [hubNumber, height]))
  if (period === 0n || now >= (await endOf(latest))) return latest
  const first = await view.once(`${client.chain.id}/update/${needed.height}`, () =>
    findHostUpdate(client, needed.height, view.hub),
  )
  const height = first?.height ?? latest
  const until = await endOf(height)
  return now >= until ? height : blocked(client, 'host', until)
}
