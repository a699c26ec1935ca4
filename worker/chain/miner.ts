import { concatBytes } from '@noble/hashes/utils.js'
import { max } from '../../sdk/utils/bigints.ts'
import { Signal } from '../utils/signal.ts'
import type { Block, ExecutedBlock } from './blocks/block.ts'
import { BlockBuilder, type SealedBlock } from './blocks/builder.ts'
import { blankHeader, type Header } from './blocks/header.ts'
import { hashOf, toBytes } from './bytes.ts'
import { type Clock, checkTime } from './clock.ts'
import { RefusalError } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import type { Ledger } from './ledger.ts'
import { fillBlock } from './selection.ts'
import type { Settings } from './settings.ts'
import type { StateEdit } from './state/edits.ts'
import type { Transaction } from './transaction.ts'

export type MinerParts = { engine: Engine; ledger: Ledger; settings: Settings; clock: Clock }

/** Adds the transactions of a rival block. The lowest rival has position 0. */
export type RivalFiller = (builder: BlockBuilder, position: number) => Promise<void>

/** Makes the chain's own blocks. Its caller runs one change at a time. */
export class Miner {
  /** Fires with the calldata of each `console.log` in a block, once the block is stored. */
  readonly logged = new Signal<Uint8Array>()
  readonly #parts: MinerParts

  constructor(parts: MinerParts) {
    this.#parts = parts
  }

  /** The header that a block would get if it were mined now, without its roots and totals. */
  nextHeader(): Header {
    const { ledger, settings, clock } = this.#parts
    const { baseFee, prevRandao, time } = ledger.next
    const { timestampInterval } = settings.values
    const parentTime = ledger.head.header.timestamp
    const header = this.#headerAfter(ledger.head)

    let { timestamp } = header
    if (time?.clockOffset === clock.offset) timestamp = time.timestamp
    else if (timestampInterval !== undefined) timestamp = parentTime + timestampInterval
    const baseFeePerGas = baseFee ?? header.baseFeePerGas
    return { ...header, timestamp, baseFeePerGas, mixHash: prevRandao ?? header.mixHash }
  }

  begin(
    header: Header = this.nextHeader(),
    parent: Block = this.#parts.ledger.head,
    edits?: readonly StateEdit[],
  ): Promise<BlockBuilder> {
    const { engine, ledger } = this.#parts
    return BlockBuilder.begin(engine, ledger.archive.environment(header, parent), edits)
  }

  /** Mines `count` blocks from the pool, empty or not. `interval` seconds pass before each. */
  async mine(count: bigint, interval = 0n): Promise<void> {
    const { engine, ledger, settings, clock } = this.#parts
    let timestamp = max(clock.now(), ledger.head.header.timestamp)
    // A time that was set for the next block holds, and the intervals count from it.
    if (ledger.next.time?.clockOffset === clock.offset)
      timestamp = ledger.next.time.timestamp - interval
    checkTime(timestamp + count * (interval || (settings.values.timestampInterval ?? 0n)))
    const pacer = engine.pacer()
    for (let mined = 0n; mined < count; mined++) {
      await pacer.pauseIfDue()
      timestamp += interval
      const builder = await this.begin({ ...this.nextHeader(), ...(interval && { timestamp }) })
      await this.#store(builder, await fillBlock(builder, ledger.pool.all()))
    }
  }

  /** Mines a block with `transaction` and what it lets through, if it can be mined now. */
  async mineAtOnce(transaction: Transaction): Promise<boolean> {
    const builder = await this.begin()
    const invalid = await fillBlock(builder, [...this.#parts.ledger.pool.all(), transaction])
    if (!builder.transactions.includes(transaction)) return false
    await this.#store(builder, invalid)
    return true
  }

  /** Under automine, mines until nothing in the pool can be. */
  async drainPool(): Promise<void> {
    const { ledger, settings } = this.#parts
    while (settings.mining === 'auto' && ledger.pool.size > 0) {
      const builder = await this.begin()
      const invalid = await fillBlock(builder, ledger.pool.all())
      if (builder.transactions.length > 0) await this.#store(builder, invalid)
      else return invalid.length > 0 ? ledger.changePool({ remove: invalid }) : undefined
    }
  }

  /** Mines a block that holds `edits` alone and takes no time. */
  async mineEdits(edits: readonly StateEdit[]): Promise<void> {
    const { ledger } = this.#parts
    const { head } = ledger
    const header = { ...this.#headerAfter(head), timestamp: head.header.timestamp }
    const builder = await this.begin(header, head, edits)
    const outrun = ledger.pool
      .all()
      .filter(({ from, nonce }) =>
        edits.some((edit) => edit.address === from && nonce < (edit.nonce ?? 0n)),
      )
    await ledger.extend(await builder.seal(), outrun)
  }

  /** Replaces the blocks above `ancestor` with as many new ones. */
  async mineRivals(ancestor: ExecutedBlock, fill: RivalFiller): Promise<void> {
    const { ledger } = this.#parts
    const { removed } = await ledger.routeTo(ancestor)
    const blocks: SealedBlock[] = []
    let tip = ancestor
    for (const position of removed.keys()) {
      // A rival must differ from the block that it replaces, even with equal content and time.
      const mixHash = hashOf(concatBytes(toBytes(tip.hash), toBytes(ledger.head.hash)))
      const builder = await this.begin({ ...this.#headerAfter(tip), mixHash }, tip)
      await fill(builder, position)
      const sealed = await builder.seal()
      await ledger.keep(sealed)
      blocks.push(sealed)
      tip = sealed.block
    }
    await ledger.switchTo(tip, 'discard')
    for (const sealed of blocks) this.#log(sealed)
  }

  /** Moves the network's clock to `timestamp`, and gives the next block exactly that time. */
  async setNextTimestamp(timestamp: bigint): Promise<void> {
    const { ledger, clock } = this.#parts
    const headTime = ledger.head.header.timestamp
    if (timestamp < headTime)
      throw new RefusalError(`The timestamp ${timestamp} is lower than the head's, ${headTime}.`)
    await clock.set(timestamp)
    await ledger.setNext({ time: { timestamp, clockOffset: clock.offset } })
  }

  #headerAfter({ hash, header: parent }: Block): Header {
    const { engine, settings, clock } = this.#parts
    const { coinbase = blankHeader.miner, gasLimit = parent.gasLimit } = settings.values
    return {
      ...blankHeader,
      ...engine.feesAfter(parent),
      parentHash: hash,
      number: parent.number + 1n,
      timestamp: max(clock.now(), parent.timestamp),
      miner: coinbase,
      gasLimit,
      mixHash: hashOf(toBytes(hash)),
    }
  }

  async #store(builder: BlockBuilder, invalid: readonly Transaction[]): Promise<void> {
    const { ledger, clock } = this.#parts
    const sealed = await builder.seal()
    const { timestamp } = sealed.block.header
    // A chain that steps ahead takes the network's clock with it.
    if (timestamp > max(clock.now(), ledger.head.header.timestamp)) await clock.set(timestamp)
    await ledger.extend(sealed, invalid)
    this.#log(sealed)
  }

  #log({ consoleCalls }: SealedBlock): void {
    for (const data of consoleCalls) this.logged.emit(data)
  }
}
