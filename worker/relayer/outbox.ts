import {
  type Address,
  type Chain,
  formatEther,
  formatTransactionReceipt,
  type Hash,
  type Hex,
  keccak256,
  type LocalAccount,
  type TransactionReceipt,
} from 'viem'
import { min } from '../../sdk/utils/bigints.ts'
import { scanRecords, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import type { ChainEndpoint } from './chainEndpoint.ts'

export type OutboxCall = {
  to: Address
  data: Hex
  value?: bigint | undefined
  /** Estimated if left out, and then a call that would revert is refused unsent. */
  gas?: bigint | undefined
}

export type JobState = { mined: false } | { mined: true; receipt: TransactionReceipt }

type Fees = { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint }
type Unsigned = Fees & { to: Address; data: Hex; value: bigint; gas: bigint; nonce: number }

/** One job's transaction. A fee bump adds a hash, and any one of them may be the one that lands. */
type JournalEntry = { job: string; transaction: Unsigned; signed: Hex; hashes: Hash[] }

export class ShortOfCoinError extends Error {
  override name = 'ShortOfCoinError'
}

export function shortOfCoin(relayer: Address, chain: Chain, amount: bigint): ShortOfCoinError {
  return new ShortOfCoinError(
    `The relayer ${relayer} lacks ${formatEther(amount)} ${chain.nativeCurrency.symbol} on ${chain.name}.`,
  )
}

/** EIP-7825. */
const maxTransactionGas = 2n ** 24n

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

  private constructor(
    endpoint: ChainEndpoint,
    account: LocalAccount,
    store: Store,
    entries: JournalEntry[],
  ) {
    this.endpoint = endpoint
    this.account = account
    this.#store = store
    this.#journal = new Map(entries.map((entry) => [entry.job, entry]))
  }

  static async open(endpoint: ChainEndpoint, account: LocalAccount, store: Store): Promise<Outbox> {
    return new Outbox(endpoint, account, store, await scanRecords<JournalEntry>(store, ''))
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
    const entry = await this.#record(job, await this.#prepare(call), [])
    return this.#broadcast(entry)
  }

  /** Reports on a job, and broadcasts it again if the node lost it. `undefined`: not sent. */
  async check(job: string): Promise<JobState | undefined> {
    const entry = this.#journal.get(job)
    if (!entry) return undefined
    const state = await this.#lookUp(entry)
    if (state.mined) return state
    const { nonce } = entry.transaction
    if ((await this.#transactionCount()) <= nonce) return this.#revive(entry)

    // Another transaction has the nonce. Once that is final, ours can never land.
    const { head, final } = await this.endpoint.heights()
    const isFinal = (await this.#transactionCount(final)) > nonce
    const latest = await this.#lookUp(entry)
    if (latest.mined) return latest
    if (!isFinal) return (await this.endpoint.finalize(head)) ? this.check(job) : latest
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
    const [balance, fees, nonce, block] = await Promise.all([
      this.#freeBalance(),
      client.estimateFeesPerGas(),
      this.#freeNonce(),
      client.getBlock(),
    ])
    if (balance < value) throw shortOfCoin(address, chain, value - balance)
    const ceiling = min(block.gasLimit, maxTransactionGas)
    // State may change between the estimate and the block.
    const wanted =
      givenGas ?? ((await client.estimateGas({ account: address, to, data, value })) * 5n) / 4n
    const transaction = {
      to,
      data,
      value,
      gas: min(wanted, ceiling),
      nonce,
      ...fees,
    }
    if (balance < costOf(transaction))
      throw shortOfCoin(address, chain, costOf(transaction) - balance)
    return transaction
  }

  /** The balance, less what the transactions that are not mined yet may take. */
  async #freeBalance(): Promise<bigint> {
    // In this order, a block in between can only make the result too low.
    const mined = await this.#transactionCount()
    let balance = await this.endpoint.client.getBalance({ address: this.account.address })
    for (const { transaction } of this.#journal.values())
      if (transaction.nonce >= mined) balance -= costOf(transaction)
    return balance
  }

  /** Skips nonces that journaled transactions hold, even if the node has lost those. */
  async #freeNonce(): Promise<number> {
    const held = new Set([...this.#journal.values()].map(({ transaction }) => transaction.nonce))
    let nonce = await this.endpoint.client.getTransactionCount({
      address: this.account.address,
      blockTag: 'pending',
    })
    while (held.has(nonce)) nonce++
    return nonce
  }

  #transactionCount(blockNumber?: bigint): Promise<number> {
    const { address } = this.account
    return this.endpoint.client.getTransactionCount(
      blockNumber === undefined ? { address } : { address, blockNumber },
    )
  }

  async #record(job: string, transaction: Unsigned, earlier: Hash[]): Promise<JournalEntry> {
    const chainId = this.endpoint.chain.id
    const signed = await this.account.signTransaction({ ...transaction, chainId, type: 'eip1559' })
    const entry = { job, transaction, signed, hashes: [keccak256(signed), ...earlier] }
    await writeRecord(this.#store, job, entry)
    this.#journal.set(job, entry)
    return entry
  }

  async #broadcast(entry: JournalEntry): Promise<JobState> {
    try {
      await this.endpoint.client.sendRawTransaction({ serializedTransaction: entry.signed })
    } catch (error) {
      // The answer may have been lost, or an earlier broadcast may just have been mined.
      const state = await this.#lookUp(entry)
      if (state.mined) return state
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

  async #revive(entry: JournalEntry): Promise<JobState> {
    const { client } = this.endpoint
    const { job, transaction, signed, hashes } = entry
    const market = await client.estimateFeesPerGas()
    const bumped = bump(transaction)
    if (market.maxFeePerGas > bumped.maxFeePerGas) {
      const repriced = { ...transaction, ...bumped, maxFeePerGas: market.maxFeePerGas }
      return this.#broadcast(await this.#record(job, repriced, hashes))
    }
    const pooled = await client.request({
      method: 'eth_getTransactionByHash',
      params: [keccak256(signed)],
    })
    return pooled ? { mined: false } : this.#broadcast(entry)
  }
}

function costOf({ value, gas, maxFeePerGas }: Unsigned): bigint {
  return value + gas * maxFeePerGas
}

/** Nodes accept a replacement only if both fees rise by a tenth. */
function bump({ maxFeePerGas, maxPriorityFeePerGas }: Fees): Fees {
  const raise = (fee: bigint): bigint => fee + fee / 8n + 1n
  return { maxFeePerGas: raise(maxFeePerGas), maxPriorityFeePerGas: raise(maxPriorityFeePerGas) }
}
