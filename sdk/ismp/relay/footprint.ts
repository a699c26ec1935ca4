// What a callback read. Until some of that changes, running it again would give the same result.

import { type Address, type Hex, type RpcAccountStateOverride, toHex } from 'viem'
import { getStorageAt } from 'viem/actions'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { requestProof } from '../host.ts'
import type { IsmpWaitReason } from '../status.ts'
import { type CallbackTask, callbackOf, maxGas, simulateCallback } from './hostSteps.ts'
import { hasJumped, type Moment, type NetworkView } from './view.ts'

type Account = {
  address: Address
  /** Its code and its balance. */
  summary: string
  storageHash: Hex
  /** `undefined` if any slot may matter. */
  slots: (readonly [slot: Hex, value: Hex | undefined])[] | undefined
}

export type Footprint = {
  chainId: number
  /** The app's is the first. */
  accounts: Account[]
  /** It runs too long to be tried again at every block. */
  isCostly: boolean
}

type Listing = { accessList: { address: Address; storageKeys?: Hex[] }[]; gasUsed: Hex }
type CreateAccessList = {
  Method: 'eth_createAccessList'
  Parameters: [object, Hex | 'latest', Record<Address, RpcAccountStateOverride>]
  ReturnType: Listing | null
}

/** Watching more would cost as much as running the callback. */
const [maxAccounts, maxSlots] = [16, 64]
export const costlyGas = 500_000n
/** No node tells whether a callback read the time, so a failure is trusted for this many seconds. */
export const failureLife = 600n

const lower = (address: Address): Address => address.toLowerCase() as Address

function readAccount(
  view: NetworkView,
  client: ChainClient,
  address: Address,
  block: Hex | 'latest',
): Promise<Pick<Account, 'summary' | 'storageHash'>> {
  return view.once(`${client.chain.id}/${address}/${block}`, async () => {
    const proof = await requestProof(client, address, [], block)
    return { summary: proof.codeHash + proof.balance, storageHash: proof.storageHash }
  })
}

function readWord(
  view: NetworkView,
  client: ChainClient,
  address: Address,
  slot: Hex,
  blockNumber?: bigint,
): Promise<Hex | undefined> {
  return view.once(`${client.chain.id}/${address}/${slot}/${blockNumber}`, () =>
    getStorageAt(client, { address, slot, blockNumber }),
  )
}

/**
 * `blockNumber` is from before the callback ran, so that no change can hide between the two. On a node
 * without access lists, the footprint is the app's whole account.
 */
export async function takeFootprint(
  view: NetworkView,
  task: CallbackTask,
  relayer: Address,
  blockNumber: bigint,
  failure?: IsmpWaitReason,
): Promise<Footprint> {
  const { client, account: from, to, data, overrides } = callbackOf(view, task, relayer)
  const isEndless = failure?.reason === 'callbackReverts' && failure.revert.halt === 'outOfGas'
  // A loop has read what it depends on long before its gas is gone.
  const call = { from, to, data, gas: toHex(isEndless ? 2n * costlyGas : maxGas) }
  const listing = await client
    .request<CreateAccessList>({
      method: 'eth_createAccessList',
      params: [call, 'latest', overrides],
    })
    .catch(() => null)
  const reads = new Map<Address, Hex[] | undefined>().set(lower(to), listing ? [] : undefined)
  for (const { address, storageKeys } of listing?.accessList ?? [])
    reads.set(lower(address), storageKeys ?? [])
  const accounts = [...reads].slice(0, maxAccounts).map(async ([address, keys]) => {
    const readSlot = async (slot: Hex) =>
      [slot, await readWord(view, client, address, slot, blockNumber)] as const
    const account = await readAccount(view, client, address, toHex(blockNumber))
    const slots =
      keys && keys.length <= maxSlots ? await Promise.all(keys.map(readSlot)) : undefined
    return { address, ...account, slots }
  })
  const isCostly = isEndless || BigInt(listing?.gasUsed ?? 0) > costlyGas
  return { chainId: client.chain.id, accounts: await Promise.all(accounts), isCostly }
}

export async function hasChanged(view: NetworkView, footprint: Footprint): Promise<boolean> {
  const client = getChainClient(view.clients, footprint.chainId)
  for (const account of footprint.accounts) {
    const { address, slots } = account
    const { summary, storageHash } = await readAccount(view, client, address, 'latest')
    if (summary !== account.summary) return true
    if (storageHash === account.storageHash) continue
    if (!slots) return true
    for (const [slot, value] of slots)
      if ((await readWord(view, client, address, slot)) !== value) return true
    account.storageHash = storageHash
  }
  return false
}

type Setback = { failure: IsmpWaitReason; footprint: Footprint; moment: Moment }

/** By client, and then by step and message. */
const setbacks = new WeakMap<ChainClient, Map<string, Setback>>()

/** As `simulateCallback`, for those who ask at every block: a costly failure is not run again in vain. */
export async function simulateSparingly(
  view: NetworkView,
  task: CallbackTask,
  relayer: Address,
): Promise<bigint | IsmpWaitReason> {
  const client = getChainClient(view.clients, task.step.chainId)
  const known = setbacks.get(client) ?? new Map<string, Setback>()
  setbacks.set(client, known)
  const key = task.step.type + task.message.id
  const last = known.get(key)
  const moment = await view.hubChain()
  const isRecent =
    last && moment.now - last.moment.now < failureLife && !hasJumped(last.moment, moment)
  if (isRecent && last.footprint.isCostly && !(await hasChanged(view, last.footprint)))
    return last.failure

  const { number } = await view.head(client)
  const result = await simulateCallback(view, task, relayer)
  if (typeof result === 'bigint') known.delete(key)
  else if (!last || last.footprint.isCostly || last.failure.description !== result.description)
    await takeFootprint(view, task, relayer, number, result).then(
      (footprint) => known.set(key, { failure: result, footprint, moment }),
      // A status needs no proofs, so it must not fail on a node that gives none.
      () => known.delete(key),
    )
  return result
}
