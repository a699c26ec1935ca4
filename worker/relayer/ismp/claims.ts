import * as v from 'valibot'
import { type Hash, hexToBigInt } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { readSlot } from '../../../sdk/ismp/host.ts'
import { heightOnHub } from '../../../sdk/ismp/relay/heights.ts'
import { buildHubMessage, proveKeys } from '../../../sdk/ismp/relay/hubSteps.ts'
import { readFee } from '../../../sdk/ismp/relay/price.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { IsmpMessage } from '../../../sdk/ismp/types.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import { uint64, uint256 } from '../../store/fields.ts'
import { type RecordSchema, scanRecords, writeRecord } from '../../store/records.ts'
import { earliest } from '../relayer.ts'
import { maxBatchSize, type NonEmpty } from './batches.ts'
import { chainIdField, dispatchedRecord } from './records.ts'
import type { AgentOptions } from './settings.ts'
import type { Sent } from './sources.ts'
import type { Stalls } from './stalls.ts'

/** A block of each chain that shows what must be proven: the whole fee, and our receipt. */
type Heights = { source: bigint; receipt: bigint }

/** A delivery on `chainId`, whose fee the hub has yet to credit with `amount`. */
type Claim = { message: IsmpMessage; chainId: number; amount: bigint; heights: Heights }

export const claimRecord: RecordSchema<Claim> = v.object({
  message: dispatchedRecord,
  chainId: chainIdField,
  amount: uint256,
  heights: v.object({ source: uint64, receipt: uint64 }),
})

/** Nodes prune the state of blocks that are much older than this. */
const recentBlocks = 64n

const claimKey = (id: Hash): string => `claim/${id}`

/**
 * The fees that a relayer has earned and not accumulated. A claim is stored before its message leaves
 * the worklist, and removed only once the hub shows it paid, so a crash loses none and repeats none.
 */
export class Claims {
  /** The end of a challenge period that holds a claim. */
  wakeAt: bigint | undefined
  readonly #options: AgentOptions
  readonly #claims: Map<Hash, Claim>

  private constructor(options: AgentOptions, claims: Claim[]) {
    this.#options = options
    this.#claims = new Map(claims.map((claim) => [claim.message.id, claim]))
  }

  static async open(options: AgentOptions): Promise<Claims> {
    return new Claims(options, await scanRecords(options.store, 'claim/', claimRecord))
  }

  list(): Claim[] {
    return [...this.#claims.values()]
  }

  /** Takes note of a message that someone has delivered on `chainId`, if that was us and it pays. */
  async note(view: NetworkView, { message, sentAt }: Sent, chainId: number): Promise<void> {
    // The hub takes proofs of fees and of receipts from EVM chains only.
    if (message.sourceChainId === undefined || [message.sourceChainId, chainId].some(isModuleChain))
      return
    const { getFeePaidBy } = versionOf(getChainClient(view.clients, chainId).chain)
    if (message.kind === 'getRequest' && getFeePaidBy === 'host') return
    const amount = await unclaimedFee(view, message)
    if (amount <= 0n || amount === this.#claims.get(message.id)?.amount) return
    if (!(await this.#isOurs(view, message, chainId))) return
    // The hub has a block that shows the dispatch. That will do, unless it lacks a top-up or is old.
    const head = await headOf(view, message.sourceChainId)
    const isFunded = (await readFee(view, message)) !== message.fee
    const source = isFunded || head - sentAt > recentBlocks ? head : sentAt
    await this.#put(view, { message, chainId, amount }, source)
  }

  /** Takes each claim one step on. Resolves `true` if any moved. */
  async advance(view: NetworkView, stalls: Stalls): Promise<boolean> {
    this.wakeAt = undefined
    const updated = new Set<number>()
    const ready = new Map<string, NonEmpty<Claim>>()
    let hasMoved = false
    for (const claim of this.list())
      await stalls.guard(`The fee of ${claim.message.id}`, async () => {
        const { message, chainId, heights } = claim
        const source = await this.#reach(view, message.sourceChainId, heights.source, updated)
        const receipt = await this.#reach(view, chainId, heights.receipt, updated)
        if (source === undefined || receipt === undefined) return
        const provable = { ...claim, heights: { source, receipt } }
        if (await this.#dropIfVoid(view, provable)) {
          hasMoved = true
          return
        }
        const key = `${message.sourceChainId}/${source}/${chainId}/${receipt}`
        const batch = ready.get(key)
        if (!batch) ready.set(key, [provable])
        else if (batch.length < maxBatchSize) batch.push(provable)
      })

    for (const batch of ready.values())
      await stalls.guard('Accumulating fees', async () => {
        await this.#accumulate(view, batch)
        hasMoved = true
      })
    return hasMoved || updated.size > 0
  }

  /** A height from `minHeight` on that the hub takes proofs for. If it has none, this sends it one. */
  async #reach(
    view: NetworkView,
    chainId: number,
    minHeight: bigint,
    updated: Set<number>,
  ): Promise<bigint | undefined> {
    const client = getChainClient(view.clients, chainId)
    const followed = await view.followed(toStateMachineId(chainId))
    if (!followed) throw new Error(`The hub does not follow ${client.chain.name}.`)
    const step = await heightOnHub(view, client, followed, { minHeight })
    if (typeof step === 'bigint') return step

    if (step.type === 'wait') {
      const { waitingFor } = step
      if (waitingFor.reason !== 'challengePeriod') throw new Error(waitingFor.description)
      this.wakeAt = earliest([this.wakeAt, waitingFor.until])
    } else if (step.type === 'updateHub' && !updated.has(chainId)) {
      const update = await buildHubMessage(view, step, [], this.#options.account().address)
      if (!update) return undefined
      await view.hub('ismp_handleUnsigned', [update])
      updated.add(chainId)
    }
    return undefined
  }

  /** Resolves `true` if the claim was paid before a crash, or if a reorg has moved or undone it. */
  async #dropIfVoid(view: NetworkView, claim: Claim): Promise<boolean> {
    const { message, chainId, heights } = claim
    const isProven = await this.#isOurs(view, message, chainId, heights.receipt)
    if (isProven && (await unclaimedFee(view, message, heights.source)) > 0n) return false
    if (!isProven && (await this.#isOurs(view, message, chainId)))
      await this.#put(view, claim, heights.source)
    else await this.#remove([claim])
    return true
  }

  async #accumulate(view: NetworkView, batch: NonEmpty<Claim>): Promise<void> {
    const [{ message, chainId, heights }] = batch
    const source = getChainClient(view.clients, message.sourceChainId)
    const receiver = getChainClient(view.clients, chainId)
    const { feeSlot, receiptSlot } = versionOf(source.chain)
    const messages = batch.map((claim) => claim.message)
    await view.hub('relayer_accumulateFees', {
      commitments: messages.map(({ id }) => id),
      sourceProof: await proveKeys(source, heights.source, messages.map(feeSlot)),
      receiptProof: await proveKeys(receiver, heights.receipt, messages.map(receiptSlot)),
    })
    await this.#remove(batch)
  }

  async #isOurs(
    { clients }: NetworkView,
    message: IsmpMessage,
    chainId: number,
    blockNumber?: bigint,
  ): Promise<boolean> {
    const client = getChainClient(clients, chainId)
    const named = await readSlot(client, versionOf(client.chain).receiptSlot(message), blockNumber)
    return named === hexToBigInt(this.#options.account(chainId).address)
  }

  async #put(view: NetworkView, fields: Omit<Claim, 'heights'>, source: bigint): Promise<void> {
    const { message, chainId } = fields
    const claim = { ...fields, heights: { source, receipt: await headOf(view, chainId) } }
    await writeRecord(this.#options.store, claimKey(message.id), claim)
    this.#claims.set(message.id, claim)
  }

  async #remove(claims: readonly Claim[]): Promise<void> {
    const ids = claims.map(({ message }) => message.id)
    await this.#options.store.write(new Map(ids.map((id) => [claimKey(id), undefined])))
    for (const id of ids) this.#claims.delete(id)
  }
}

function headOf({ clients }: NetworkView, chainId: number): Promise<bigint> {
  return getBlockNumber(getChainClient(clients, chainId))
}

async function unclaimedFee(
  view: NetworkView,
  message: IsmpMessage,
  blockNumber?: bigint,
): Promise<bigint> {
  const fee = await readFee(view, message, blockNumber)
  return fee && fee - (await view.hub('relayer_queryClaimed', message.id))
}
