import {
  type Address,
  type Chain,
  formatEther,
  formatTransactionReceipt,
  type Hex,
  keccak256,
  type LocalAccount,
  type TransactionReceipt,
} from 'viem'
import { excess, min } from '../../sdk/utils/bigints.ts'
import { scanRecords, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import type { ChainEndpoint } from './chainEndpoint.ts'
import { describeStall } from './describeStall.ts'
import { capOf, FeeMarket, isOutbid, replacing, type Terms } from './feeMarket.ts'
import { type JournalEntry, journalEntrySchema, type Unsigned } from './journalEntry.ts'

export type OutboxCall = {
  to: Address
  data: Hex
  value?: bigint | undefined
  /** Estimated if left out, and then a call that would revert is refused unsent. */
  gas?: bigint | undefined
}

export type JobState = { mined: false } | { mined: true; receipt: TransactionReceipt }

export class ShortOfCoinError extends Error {
  override name = 'ShortOfCoinError'
}

export function shortOfCoin(relayer: Address, chain: Chain, amount: bigint): ShortOfCoinError {
  return new ShortOfCoinError(
    `The relayer ${relayer} lacks ${formatEther(amount)} ${chain.nativeCurrency.symbol} on ${chain.name}.`,
  )
}

/** How far back to look for a transaction whose journal entry does not say when it was sent. */
const blocksSearched = 4096n

/**
 * Sends at most one transaction for each job, across crashes: it is journaled, with its nonce, before
 * it is broadcast, and only ever repeated under that nonce. One outbox serves one account on one
 * chain, from one task at a time.
 */
export class Outbox {
  readonly endpoint: ChainEndpoint
  readonly account: LocalAccount
  readonly #store: Store
  readonly #journal: Map<string, JournalEntry>
  readonly #market: FeeMarket

  private constructor(
    endpoint: ChainEndpoint,
    account: LocalAccount,
    store: Store,
    entries: JournalEntry[],
  ) {
    this.endpoint = endpoint
    this.account = account
    this.#store = store
    this.#market = new FeeMarket(endpoint.client)
    this.#journal = new Map(entries.map((entry) => [entry.job, entry]))
  }

  static async open(endpoint: ChainEndpoint, account: LocalAccount, store: Store): Promise<Outbox> {
    return new Outbox(endpoint, account, store, await scanRecords(store, '', journalEntrySchema))
  }

  /** The journaled jobs, in nonce order. */
  jobs(): string[] {
    return [...this.#journal.values()]
      .sort((a, b) => a.transaction.nonce - b.transaction.nonce)
      .map(({ job }) => job)
  }

  /** Sends `call`, unless `job` has a transaction already. Never waits for a block. */
  async send(job: string, call: OutboxCall): Promise<JobState> {
    const known = await this.check(job)
    if (known) return known
    const { final } = await this.endpoint.heights()
    const transaction = await this.#prepare(call)
    return this.#broadcast(await this.#record({ job, transaction, hashes: [], absentUpTo: final }))
  }

  /** Reports on a job, and broadcasts it again if the node lost it. `undefined`: not sent. */
  async check(job: string): Promise<JobState | undefined> {
    const entry = this.#journal.get(job)
    if (!entry) return undefined
    const state = await this.#lookUp(entry)
    if (state.mined) return state
    const { nonce } = entry.transaction
    const mined = await this.#transactionCount()
    if (mined <= nonce) return this.#revive(entry, mined)

    // Another transaction has the nonce. Once that is final, ours can never land.
    const { head, final } = await this.endpoint.heights()
    const isFinal = (await this.#transactionCount(final)) > nonce
    const latest = await this.#lookUp(entry)
    if (latest.mined) return latest
    if (!isFinal) return (await this.endpoint.finalize(head)) ? this.check(job) : latest
    if (await this.#isInBlocks(entry, final)) return latest
    await this.forget(job)
    return undefined
  }

  /** For a job that is mined and final, or that chain state will bring back if a reorg drops it. */
  async forget(job: string): Promise<void> {
    if (!this.#journal.has(job)) return
    await this.#store.write(new Map([[job, undefined]]))
    this.#journal.delete(job)
  }

  /** Refuses what no node would take: under its nonce, that would hold up every later job. */
  async #prepare({ to, data, value = 0n, gas: givenGas }: OutboxCall): Promise<Unsigned> {
    const { client, chain } = this.endpoint
    const { address } = this.account
    // Before the balance, so that a block in between can only make that too low.
    const mined = await this.#transactionCount()
    const [balance, { fees, gasCeiling }, nonce] = await Promise.all([
      this.#freeBalance(mined),
      this.#market.terms(),
      this.#freeNonce(mined),
    ])
    if (balance < value) throw shortOfCoin(address, chain, value - balance)
    // State may change between the estimate and the block.
    const wanted =
      givenGas ?? ((await client.estimateGas({ account: address, to, data, value })) * 5n) / 4n
    const transaction = { to, data, value, gas: min(wanted, gasCeiling), nonce, ...fees }
    if (balance < costOf(transaction))
      throw shortOfCoin(address, chain, costOf(transaction) - balance)
    return transaction
  }

  /** The balance, less what the transactions that are not mined yet may take. */
  async #freeBalance(mined: number): Promise<bigint> {
    let balance = await this.endpoint.client.getBalance({ address: this.account.address })
    for (const { transaction } of this.#journal.values())
      if (transaction.nonce >= mined) balance -= costOf(transaction)
    return balance
  }

  /** Skips nonces that journaled transactions hold, even if the node has lost those. */
  async #freeNonce(mined: number): Promise<number> {
    const held = new Set([...this.#journal.values()].map(({ transaction }) => transaction.nonce))
    const { address } = this.account
    const pending = await this.endpoint.client.getTransactionCount({ address, blockTag: 'pending' })
    // A backend that is behind counts fewer pending than we know to be mined.
    let nonce = Math.max(pending, mined)
    while (held.has(nonce)) nonce++
    return nonce
  }

  #transactionCount(blockNumber?: bigint): Promise<number> {
    const { address } = this.account
    return this.endpoint.client.getTransactionCount(
      blockNumber === undefined ? { address } : { address, blockNumber },
    )
  }

  #sign(transaction: Unsigned): Promise<Hex> {
    return this.account.signTransaction({ ...transaction, chainId: this.endpoint.chain.id })
  }

  async #record(draft: Omit<JournalEntry, 'signed'>): Promise<JournalEntry> {
    const signed = await this.#sign(draft.transaction)
    const entry = { ...draft, signed, hashes: [keccak256(signed), ...draft.hashes] }
    await writeRecord(this.#store, entry.job, entry)
    this.#journal.set(entry.job, entry)
    return entry
  }

  async #broadcast(entry: JournalEntry): Promise<JobState> {
    try {
      await this.endpoint.client.sendRawTransaction({ serializedTransaction: entry.signed })
    } catch (error) {
      if (this.#market.learnsFrom(error, entry.transaction))
        return this.#replace(entry, await this.#market.terms())
      // The answer may have been lost, or an earlier broadcast may just have been mined.
      const state = await this.#lookUp(entry)
      if (state.mined) return state
      if (/already (known|imported)|known transaction/i.test(describeStall(error))) return state
      throw error
    }
    return this.#lookUp(entry)
  }

  async #lookUp({ hashes }: JournalEntry): Promise<JobState> {
    for (const hash of hashes) {
      const receipt = await this.endpoint.client.request({
        method: 'eth_getTransactionReceipt',
        params: [hash],
      })
      if (receipt) return { mined: true, receipt: formatTransactionReceipt(receipt) }
    }
    return { mined: false }
  }

  /** A missing receipt proves nothing: a backend that is behind has none either. Blocks do. */
  async #isInBlocks(entry: JournalEntry, final: bigint): Promise<boolean> {
    const first = (entry.absentUpTo ?? excess(final, blocksSearched)) + 1n
    for (let blockNumber = first; blockNumber <= final; blockNumber++) {
      const { transactions } = await this.endpoint.client.getBlock({ blockNumber })
      if (entry.hashes.some((hash) => transactions.includes(hash))) return true
      entry.absentUpTo = blockNumber
    }
    return false
  }

  async #revive(entry: JournalEntry, mined: number): Promise<JobState> {
    const { transaction, signed } = entry
    const terms = await this.#market.terms()
    if (mined < transaction.nonce) await this.#fillGap(transaction.nonce, mined, terms)
    if (isOutbid(transaction, terms) || transaction.gas > terms.gasCeiling)
      return this.#replace(entry, terms)
    const pooled = await this.endpoint.client.request({
      method: 'eth_getTransactionByHash',
      params: [keccak256(signed)],
    })
    return pooled ? { mined: false } : this.#broadcast(entry)
  }

  async #replace(entry: JournalEntry, { fees, gasCeiling }: Terms): Promise<JobState> {
    const { to, data, value, gas, nonce } = entry.transaction
    const call = { to, data, value, gas: min(gas, gasCeiling), nonce }
    const transaction = { ...call, ...replacing(entry.transaction, fees) }
    return this.#broadcast(await this.#record({ ...entry, transaction }))
  }

  /** A reorg may drop a transaction that was forgotten, and later ones would wait for its nonce. */
  async #fillGap(before: number, mined: number, { fees, gasCeiling }: Terms): Promise<void> {
    const { client } = this.endpoint
    const nonce = await this.#freeNonce(mined)
    if (nonce > before) return
    // More than a transfer's, since a rollup may take gas for its data.
    const gas = min(1_000_000n, gasCeiling)
    const nothing = { to: this.account.address, data: '0x', value: 0n, gas, nonce } as const
    await client.sendRawTransaction({
      serializedTransaction: await this.#sign({ ...nothing, ...fees }),
    })
  }
}

function costOf(transaction: Unsigned): bigint {
  return transaction.value + transaction.gas * capOf(transaction)
}
