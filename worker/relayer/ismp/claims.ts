import * as v from 'valibot'
import { type Address, type Hash, hexToBigInt } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { ifServed } from '../../../sdk/actions/isPassingFault.ts'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { readSlot } from '../../../sdk/ismp/host.ts'
import { heightOnHub } from '../../../sdk/ismp/relay/heights.ts'
import { proveKeys, takeHubStep } from '../../../sdk/ismp/relay/hubSteps.ts'
import { readFee } from '../../../sdk/ismp/relay/price.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { IsmpMessage } from '../../../sdk/ismp/types.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import { max } from '../../../sdk/utils/bigints.ts'
import { address, uint64, uint256 } from '../../store/fields.ts'
import { type RecordSchema, scanRecords, writeRecord } from '../../store/records.ts'
import { earliest } from '../relayer.ts'
import { maxBatchSize, type NonEmpty } from './batches.ts'
import { chainIdField, dispatchedRecord } from './records.ts'
import type { AgentOptions } from './settings.ts'
import type { Sent } from './sources.ts'
import type { Stalls } from './stalls.ts'

/** A block of each chain that shows what must be proven: the whole fee, and our receipt. */
type Heights = { source: bigint; receipt: bigint }

/** A delivery on `chainId`, whose fee the hub had yet to credit with `amount`. */
type Claim = {
  message: IsmpMessage
  chainId: number
  amount: bigint
  heights: Heights
  // The first release stored neither of these.
  /** The whole fee, of which the hub may have credited a part before. */
  fee?: bigint | undefined
  /** The account that delivered, which stays owed if the relayer gets another key. */
  relayer?: Address | undefined
}

export const claimRecord: RecordSchema<Claim> = v.object({
  message: dispatchedRecord,
  chainId: chainIdField,
  amount: uint256,
  heights: v.object({ source: uint64, receipt: uint64 }),
  fee: v.optional(uint256),
  relayer: v.optional(address),
})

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
  /** The hub's height when challenge periods held every claim. Only time or a new block can free one. */
  #challengedAt: bigint | undefined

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

  /**
   * Takes note of a message that someone has delivered on `chainId`, if that was us and it pays. Every
   * read names its block, so that a node that is behind fails rather than denies the claim.
   */
  async note(
    view: NetworkView,
    { message, sentAt }: Sent,
    chainId: number,
    receipt: bigint,
  ): Promise<void> {
    // The hub takes proofs of fees and of receipts from EVM chains only.
    if (message.sourceChainId === undefined || isModuleChain(message.sourceChainId)) return
    const { getFeePaidBy } = versionOf(getChainClient(view.clients, chainId).chain)
    if (message.kind === 'getRequest' && getFeePaidBy === 'host') return
    const head = max(await headOf(view, message.sourceChainId), sentAt)
    const fee = await readFee(view, message, head)
    const amount = await uncredited(view, message, fee)
    const known = this.#claims.get(message.id)
    if (amount <= 0n || (known?.amount === amount && known.heights.receipt >= receipt)) return
    const { address: relayer } = this.#options.account(chainId)
    // The hub has a block that shows the dispatch. That will do, unless it lacks a top-up.
    const heights = { source: fee === message.fee ? sentAt : head, receipt }
    const claim = { message, chainId, amount, heights, fee, relayer }
    if (!(await this.#isOurs(view, claim, receipt))) return
    // A later block shows the receipt as well as the known one does, unless a reorg has moved it.
    const isCovered =
      known?.amount === amount && (await ifServed(this.#isOurs(view, known, known.heights.receipt)))
    if (!isCovered) await this.#put(claim)
  }

  /** What the hub has yet to credit of a claim. */
  async unclaimed(view: NetworkView, { message, amount, fee = amount }: Claim): Promise<bigint> {
    return max(await uncredited(view, message, fee), 0n)
  }

  /** Takes each claim one step on. Resolves `true` if any moved. */
  async advance(view: NetworkView, stalls: Stalls): Promise<boolean> {
    const hub = this.#claims.size > 0 && (await stalls.guard('The hub', () => view.hubChain()))
    const isHeld = hub && hub.head.height === this.#challengedAt && hub.now < (this.wakeAt ?? 0n)
    if (isHeld) return false
    this.wakeAt = undefined
    if (!hub) return false
    const updated = new Set<number>()
    const ready = new Map<string, NonEmpty<Claim>>()
    let hasMoved = false
    let challenged = 0
    for (const claim of this.list())
      await stalls.guard(`The fee of ${claim.message.id}`, async () => {
        const { message, chainId, heights } = claim
        const source = await this.#reach(view, message.sourceChainId, heights.source, updated)
        const receipt = await this.#reach(view, chainId, heights.receipt, updated)
        if ([source, receipt].includes('challenged')) challenged++
        if (typeof source !== 'bigint' || typeof receipt !== 'bigint') return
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

    this.#challengedAt = challenged === this.#claims.size ? hub.head.height : undefined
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
  ): Promise<bigint | 'challenged' | undefined> {
    const client = getChainClient(view.clients, chainId)
    const followed = await view.followed(toStateMachineId(chainId))
    if (!followed) throw new Error(`The hub does not follow ${client.chain.name}.`)
    const step = await heightOnHub(view, client, followed, { minHeight })
    if (typeof step === 'bigint') return step

    if (step.type === 'wait') {
      const { waitingFor } = step
      if (waitingFor.reason !== 'challengePeriod') throw new Error(waitingFor.description)
      this.wakeAt = earliest([this.wakeAt, waitingFor.until])
      return 'challenged'
    }
    if (step.type === 'updateHub' && !updated.has(chainId)) {
      if (await takeHubStep(view, step, [], this.#options.account().address)) updated.add(chainId)
    }
    return undefined
  }

  /** Resolves `true` if the claim was paid before a crash, or if a reorg has moved or undone it. */
  async #dropIfVoid(view: NetworkView, claim: Claim): Promise<boolean> {
    const { message, chainId, heights } = claim
    const isProven = await this.#isOurs(view, claim, heights.receipt)
    const fee = isProven ? await readFee(view, message, heights.source) : 0n
    if ((await uncredited(view, message, fee)) > 0n) return false
    const receipt = max(await headOf(view, chainId), heights.receipt)
    if (!isProven && (await this.#isOurs(view, claim, receipt)))
      await this.#put({ ...claim, heights: { ...heights, receipt } })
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

  async #isOurs({ clients }: NetworkView, claim: Claim, blockNumber: bigint): Promise<boolean> {
    const { message, chainId, relayer = this.#options.account(chainId).address } = claim
    const client = getChainClient(clients, chainId)
    const named = await readSlot(client, versionOf(client.chain).receiptSlot(message), blockNumber)
    return named === hexToBigInt(relayer)
  }

  async #put(claim: Claim): Promise<void> {
    const { message } = claim
    await writeRecord(this.#options.store, claimKey(message.id), claim)
    this.#claims.set(message.id, claim)
    this.#challengedAt = undefined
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

async function uncredited(view: NetworkView, { id }: IsmpMessage, fee: bigint): Promise<bigint> {
  return fee && fee - (await view.hub('relayer_queryClaimed', id))
}
