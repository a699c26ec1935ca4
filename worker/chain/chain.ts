import { type Address, type Hash, maxUint256, serializeTransaction } from 'viem'
import type { Store } from '../store/store.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import { Signal } from '../utils/signal.ts'
import { admit } from './admission.ts'
import type { ExecutedBlock } from './blocks/block.ts'
import type { Header } from './blocks/header.ts'
import { type BlockStatus, BlockTree } from './blockTree.ts'
import { toBytes, toWord } from './bytes.ts'
import type { Clock } from './clock.ts'
import type { ChainConfig, Genesis } from './config.ts'
import { LimitError, RefusalError } from './errors.ts'
import { Engine } from './evm/engine.ts'
import type { NextBlockRecord, SettingsRecord } from './format.ts'
import { History } from './history.ts'
import { Ledger, type LedgerEvent } from './ledger.ts'
import { limits } from './limits.ts'
import { Miner, type MinerParts, type RivalFiller } from './miner.ts'
import { PendingBlock } from './pending.ts'
import type { Pool } from './pool.ts'
import { type MiningMode, Settings } from './settings.ts'
import type { StateEdit } from './state/edits.ts'
import { type Call, type Evidence, type Transaction, toSerializable } from './transaction.ts'

export type ChainOptions = {
  config: ChainConfig
  /** Blocks, state and pool. After changing it from outside, call `reload`. */
  store: Store
  /** Mining mode, impersonation and the like. */
  settings: Store
  clock: Clock
  /** Called only if `store` is empty. */
  genesis: () => Genesis
}

/** One EVM chain. Changes run one at a time; reads never wait for them. */
export class Chain {
  readonly config: ChainConfig
  readonly engine: Engine
  readonly history: History
  readonly pending: PendingBlock
  /** Fires after any stored change of head, state, pool or settings, and after `reload`. */
  readonly changed = new Signal()
  /** Says which blocks and transactions a stored change brought and took. */
  readonly committed: Signal<LedgerEvent>
  readonly reloaded = new Signal()
  /** Fires once the chain has been closed or replaced, so that no more blocks will come. */
  readonly retired = new Signal()
  /** Fires with the calldata of each `console.log` in a block that this chain mined. */
  readonly logged: Signal<Uint8Array>
  readonly #parts: MinerParts
  readonly #miner: Miner
  readonly #tree: BlockTree
  readonly #changes = new SerialQueue()
  #timer: ReturnType<typeof setTimeout> | undefined
  #isSuspended = false

  private constructor(config: ChainConfig, parts: MinerParts) {
    this.config = config
    this.engine = parts.engine
    this.#parts = parts
    this.#miner = new Miner(parts)
    this.#tree = new BlockTree(config, parts.engine, parts.ledger)
    this.history = new History(parts.ledger)
    this.pending = new PendingBlock(parts, this.#miner)
    this.logged = this.#miner.logged
    this.committed = parts.ledger.committed
    this.committed.subscribe(() => this.changed.emit())
  }

  static async open({ config, store, clock, genesis, ...options }: ChainOptions): Promise<Chain> {
    const engine = new Engine(config)
    const settings = new Settings(options.settings, config)
    await settings.reload()
    const ledger = await Ledger.open(store, engine, config, genesis)
    const chain = new Chain(config, { engine, ledger, settings, clock })
    chain.#schedule()
    return chain
  }

  get head(): ExecutedBlock {
    return this.#parts.ledger.head
  }

  get pool(): Pick<Pool, 'all' | 'get' | 'at'> {
    return this.#parts.ledger.pool
  }

  get settings(): Readonly<SettingsRecord> {
    return this.#parts.settings.values
  }

  get mining(): MiningMode {
    return this.#parts.settings.mining
  }

  nextHeader(): Header {
    return this.#miner.nextHeader()
  }

  /** The nonce that follows the account's mined transactions and its pooled ones up to a gap. */
  async nextNonce(address: Address): Promise<bigint> {
    const { ledger } = this.#parts
    const { head, archive } = ledger
    const { nonce } = await archive.stateAfter(head).account(address)
    // A block that came during the read has taken its transactions out of the pool.
    return head === ledger.head ? ledger.pool.firstGap(address, nonce) : this.nextNonce(address)
  }

  /**
   * Makes the work in flight give way soon, with an `InterruptedError`, and so all later work until
   * the returned function is called. A chain that is suspended by then has retired.
   */
  interrupt(): () => void {
    const lift = this.engine.interruptions.add()
    return () => {
      lift()
      if (this.#isSuspended) this.retired.emit()
    }
  }

  /** Stops mining by the clock, and waits for the changes in flight. */
  async suspend(): Promise<void> {
    this.#isSuspended = true
    this.#schedule()
    await this.#changes.drain()
  }

  /** Reads the stores again and resumes mining. */
  reload(): Promise<void> {
    this.#isSuspended = false
    return this.#changes.run(async () => {
      await this.#parts.settings.reload()
      await this.#parts.ledger.reload()
      this.#tree.forgetWaiting()
      this.#schedule()
      this.reloaded.emit()
      this.changed.emit()
    })
  }

  /** Under automine, a transaction that can be mined has its receipt when this resolves. */
  send(transaction: Transaction): Promise<void> {
    const { ledger } = this.#parts
    return this.#change(async () => {
      const replaced = await admit(this.#parts, transaction, this.nextHeader())
      if (this.mining === 'auto' && !replaced && (await this.#miner.mineAtOnce(transaction))) return
      if (!replaced && ledger.pool.size >= limits.pooledTransactions)
        throw new LimitError(`The pool is at its limit of ${ledger.pool.size} transactions.`)
      if (
        ledger.pool.bytes + transaction.raw.length - (replaced?.raw.length ?? 0) >
        limits.pooledBytes
      )
        throw new LimitError(`The pool is at its limit of ${limits.pooledBytes} bytes.`)
      await ledger.changePool({ add: [transaction], remove: replaced ? [replaced] : [] })
    })
  }

  /** A transaction that runs as `call.from` without its key. `evidence` is stored with its block. */
  transactionAs(call: Call, evidence: Evidence): Transaction {
    // In place of a signature, a mark that gives each sender's transaction its own hash.
    const mark = { r: toWord((1n << 160n) | BigInt(call.from)), s: toWord(1n), v: 27n }
    const raw = serializeTransaction(toSerializable(call, this.config.id), mark)
    return this.engine.decodeTransaction(toBytes(raw), { from: call.from, evidence })
  }

  /** Takes the chosen transactions out of the pool, and returns them. */
  drop(isChosen: (transaction: Transaction) => boolean): Promise<Transaction[]> {
    const { ledger } = this.#parts
    return this.#change(async () => {
      const remove = ledger.pool.all().filter(isChosen)
      if (remove.length > 0) await ledger.changePool({ remove })
      return remove
    })
  }

  /** `timestamp` is the time of the first block. */
  async mine(count = 1n, interval = 0n, timestamp?: bigint): Promise<void> {
    if (count > limits.blocksPerMine)
      throw new LimitError(`The limit is ${limits.blocksPerMine} blocks mined in one request.`)
    await this.#change(async () => {
      if (timestamp !== undefined) await this.#miner.setNextTimestamp(timestamp)
      await this.#miner.mine(count, interval)
    })
  }

  /** Mines a block for the edits in any mining mode, so that `latest` has them under its root. */
  setState(edits: readonly StateEdit[]): Promise<void> {
    return this.#change(() => this.#miner.mineEdits(edits))
  }

  addBalance(address: Address, amount: bigint): Promise<void> {
    return this.#change(async () => {
      const account = await this.history.archive.stateAfter(this.head).account(address)
      const balance = account.balance + amount
      if (balance > maxUint256) throw new RefusalError('The balance would not fit 256 bits.')
      await this.#miner.mineEdits([{ address, balance }])
    })
  }

  setNextTimestamp(timestamp: bigint): Promise<void> {
    return this.#change(() => this.#miner.setNextTimestamp(timestamp))
  }

  setNext(fields: Omit<NextBlockRecord, 'time'>): Promise<void> {
    return this.#change(() => this.#parts.ledger.setNext(fields))
  }

  configure(change: (current: Readonly<SettingsRecord>) => SettingsRecord): Promise<void> {
    return this.#change(async () => {
      const before = this.mining
      await this.#parts.settings.update(change(this.settings))
      if (this.mining !== before) this.#schedule()
      this.changed.emit()
    })
  }

  importBlock(bytes: Uint8Array): Promise<BlockStatus> {
    return this.#change(() => this.#tree.import(bytes))
  }

  statusOf(hash: Hash): Promise<BlockStatus> {
    return this.#tree.statusOf(hash)
  }

  /** Discards the top `depth` blocks and their transactions. With `fill`, mines as many rivals. */
  rewind(depth: bigint, fill?: RivalFiller): Promise<void> {
    const { ledger } = this.#parts
    return this.#change(async () => {
      const height = this.head.header.number
      const ancestor = await this.history.blockAt(height - depth)
      if (!ancestor) throw new RefusalError(`The depth ${depth} is more than the height ${height}.`)
      if (fill) await this.#miner.mineRivals(ancestor, fill)
      else await ledger.switchTo(ancestor, 'discard')
    })
  }

  /** Any change may make pooled transactions minable. */
  #change<result>(run: () => Promise<result>): Promise<result> {
    return this.#changes.run(async () => {
      this.engine.interruptions.throwIfDue()
      const result = await run()
      await this.#miner.drainPool()
      return result
    })
  }

  #schedule(): void {
    clearTimeout(this.#timer)
    const { mining } = this
    const hasBacklog = mining === 'auto' && this.#parts.ledger.pool.size > 0
    if (this.#isSuspended || (typeof mining !== 'number' && !hasBacklog)) return

    const tick = async (): Promise<void> => {
      // Nobody awaits this block. If the store fails it, the next tick or change tries again.
      await this.mine(hasBacklog ? 0n : 1n).catch(() => {})
      if (!hasBacklog) this.#schedule()
    }
    this.#timer = setTimeout(tick, typeof mining === 'number' ? mining * 1000 : 0)
  }
}
