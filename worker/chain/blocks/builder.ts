import type { Batch } from '../../store/store.ts'
import { toHex } from '../bytes.ts'
import { InvalidTransactionError } from '../errors.ts'
import type { Engine } from '../evm/engine.ts'
import type { Environment, Execution, RunOptions } from '../evm/execution.ts'
import { limits } from '../limits.ts'
import type { Pacer } from '../pacer.ts'
import { applyEdits, type StateEdit } from '../state/edits.ts'
import { blobGasOf, type Transaction } from '../transaction.ts'
import { checkTransaction } from '../validity.ts'
import { bodyRoots, type ExecutedBlock, listRoot, type Withdrawal } from './block.ts'
import { bloomOf } from './bloom.ts'
import { hashHeader } from './header.ts'
import { encodeReceipt, type Receipt } from './receipt.ts'
import { collectRequests, recordHistory } from './systemCalls.ts'

/** A block, with a batch that holds its state. */
export type SealedBlock = { block: ExecutedBlock; batch: Batch; consoleCalls: Uint8Array[] }

const gwei = 1_000_000_000n
/** More than a header takes, and than RLP adds to a transaction. */
const [headerBytes, prefixBytes] = [1024, 5]

/** Executes a block step by step. Mining, importing and tracing all go through it. */
export class BlockBuilder {
  readonly environment: Environment
  readonly transactions: Transaction[] = []
  readonly #engine: Engine
  readonly #pacer: Pacer
  readonly #edits: readonly StateEdit[]
  readonly #receipts: Receipt[] = []
  readonly #consoleCalls: Uint8Array[][] = []
  #consoleBytes = 0
  #gasUsed = 0n
  #blobGasUsed = 0n
  #bytes = headerBytes

  /** For a state that is ready for transactions. A whole block starts with `begin`. */
  constructor(engine: Engine, environment: Environment, edits: readonly StateEdit[] = []) {
    this.#engine = engine
    this.#pacer = engine.pacer()
    this.environment = environment
    this.#edits = edits
  }

  /** `environment` has the parent's state and the new header, whose roots and totals are ignored. */
  static async begin(
    engine: Engine,
    environment: Environment,
    edits: readonly StateEdit[] = [],
  ): Promise<BlockBuilder> {
    await applyEdits(environment.state, edits)
    await recordHistory(engine, environment)
    return new BlockBuilder(engine, environment, edits)
  }

  get gasLeft(): bigint {
    return this.environment.header.gasLimit - this.#gasUsed
  }

  hasRoomFor(transaction: Transaction): boolean {
    return (
      transaction.gas <= this.gasLeft &&
      this.#blobGasUsed + blobGasOf(transaction) <= this.#engine.maxBlobGasPerBlock
    )
  }

  /** Whether it offers the block's base fees. One that does not may wait for them to fall. */
  isPricedFor({ maxFeePerGas, blobs }: Transaction): boolean {
    const { header } = this.environment
    if (blobs && blobs.maxFeePerBlobGas < this.#engine.blobBaseFee(header)) return false
    return maxFeePerGas >= header.baseFeePerGas
  }

  /** For the miner, and on the safe side. An imported block's size is checked exactly. */
  hasBytesFor({ raw }: Transaction): boolean {
    return this.#bytes + prefixBytes + raw.length <= this.#engine.maxBlockBytes
  }

  /** A transaction that is refused leaves the block as it was. */
  async add(transaction: Transaction, options?: RunOptions): Promise<Execution> {
    await checkTransaction(this.#engine, transaction, this.environment)
    const { nonce } = await this.environment.state.account(transaction.from)
    if (transaction.nonce > nonce)
      throw new InvalidTransactionError(`nonce too high: ${transaction.nonce}, not ${nonce}`)
    if (!this.hasRoomFor(transaction)) throw new InvalidTransactionError('gas limit reached')
    return this.include(transaction, options)
  }

  /** For a transaction that its caller has checked. */
  async include(transaction: Transaction, options?: RunOptions): Promise<Execution> {
    await this.#pacer.pauseIfDue()
    const execution = await this.#engine.run(transaction, this.environment, options)
    const { error, gasUsed, logs, consoleCalls } = execution
    this.#gasUsed += gasUsed
    this.#blobGasUsed += blobGasOf(transaction)
    this.#bytes += prefixBytes + transaction.raw.length
    this.transactions.push(transaction)
    if (this.#consoleBytes < limits.consoleBytes) this.#consoleCalls.push(consoleCalls)
    for (const { length } of consoleCalls) this.#consoleBytes += length
    const { type } = transaction
    this.#receipts.push({ type, success: !error, gasUsed, cumulativeGasUsed: this.#gasUsed, logs })
    return execution
  }

  /** The block as it stands. More can be added afterwards. */
  async seal(withdrawals: readonly Withdrawal[] = []): Promise<SealedBlock> {
    const state = this.environment.state.fork()
    for (const { address, amount } of withdrawals) {
      const { balance } = await state.account(address)
      await state.update(address, { balance: balance + amount * gwei })
      await state.deleteIfEmpty(address)
    }
    const receipts = [...this.#receipts]
    const logs = receipts.flatMap((receipt) => receipt.logs)
    const requestsHash = await collectRequests(this.#engine, { ...this.environment, state }, logs)

    const batch: Batch = new Map()
    const body = { transactions: [...this.transactions], withdrawals }
    const header = {
      ...this.environment.header,
      ...(await bodyRoots(body, this.#pacer)),
      stateRoot: await state.save(batch, this.#pacer),
      receiptsRoot: await listRoot(receipts.map(encodeReceipt)),
      logsBloom: toHex(bloomOf(logs)),
      gasUsed: this.#gasUsed,
      blobGasUsed: this.#blobGasUsed,
      requestsHash,
    }
    const block = { hash: hashHeader(header), header, ...body, edits: this.#edits, receipts }
    return { block, batch, consoleCalls: this.#consoleCalls.flat() }
  }
}
