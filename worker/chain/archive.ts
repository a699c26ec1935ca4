import { concatBytes } from '@noble/hashes/utils.js'
import { LRUCache } from 'lru-cache'
import type { Hash } from 'viem'
import { damagedRecord, encodeRecord, parseRecord, readRecord } from '../store/records.ts'
import type { Batch, Store } from '../store/store.ts'
import { type Block, decodeBlock, type ExecutedBlock, encodeBlock } from './blocks/block.ts'
import { blankHeader, type Header, hashHeader } from './blocks/header.ts'
import { noBytes, toBytes, toHex } from './bytes.ts'
import type { Engine } from './evm/engine.ts'
import type { Environment } from './evm/execution.ts'
import {
  keys,
  type OutcomeRecord,
  outcomeRecord,
  type PositionRecord,
  positionRecord,
} from './format.ts'
import { State } from './state/state.ts'
import { StateStore } from './state/stateStore.ts'

/** `bloom` is empty for a block without logs. */
export type IndexEntry = { hash: Hash; bloom: Uint8Array }

const cachedBlockBytes = 8 * 1024 * 1024

function roughSize({ header, transactions, edits }: ExecutedBlock): number {
  // Gas bounds both calldata and logs.
  const bytes = 2048 + transactions.length * 1024 + Number(header.gasUsed / 16n)
  return edits.reduce(
    (sum, { code = '', storage = {} }) => sum + code.length + Object.keys(storage).length * 200,
    bytes,
  )
}

/** Stored blocks, their states and their indexes, read on demand behind bounded caches. */
export class Archive {
  readonly states: StateStore
  readonly #store: Store
  readonly #engine: Engine
  readonly #blocks = new LRUCache<Hash, ExecutedBlock>({
    maxSize: cachedBlockBytes,
    sizeCalculation: roughSize,
  })

  constructor(store: Store, engine: Engine) {
    this.#store = store
    this.#engine = engine
    this.states = new StateStore(store)
  }

  /** A block of any branch. */
  async findBlock(hash: Hash): Promise<ExecutedBlock | undefined> {
    const cached = this.#blocks.get(hash)
    if (cached) return cached
    const [bytes, outcome] = await this.#store.getMany([keys.block(hash), keys.outcome(hash)])
    if (!bytes || !outcome) return undefined

    const block = decodeStoredBlock(this.#store, this.#engine, hash, bytes, outcome)
    this.remember(block)
    return block
  }

  async block(hash: Hash): Promise<ExecutedBlock> {
    const block = await this.findBlock(hash)
    if (!block) throw damagedRecord(this.#store, keys.block(hash), 'is missing')
    return block
  }

  parentOf(block: Block): Promise<ExecutedBlock> {
    return this.block(block.header.parentHash)
  }

  /** The chain's blocks at these heights. */
  async index(numbers: readonly bigint[]): Promise<(IndexEntry | undefined)[]> {
    const entries = await this.#store.getMany(numbers.map(keys.number))
    return entries.map((bytes, at) => {
      if (bytes && bytes.length !== 32 && bytes.length !== 32 + 256)
        throw damagedRecord(this.#store, keys.number(numbers[at] ?? 0n), 'is malformed')
      return bytes && { hash: toHex(bytes.subarray(0, 32)), bloom: bytes.subarray(32) }
    })
  }

  async isCanonical({ hash, header }: Block): Promise<boolean> {
    const [entry] = await this.index([header.number])
    return entry?.hash === hash
  }

  /** The blocks at a height that are, or once were, on a side branch. */
  async forks(number: bigint): Promise<Hash[]> {
    return splitHashes((await this.#store.get(keys.forks(number))) ?? noBytes)
  }

  /** The highest block off the chain that has this hash, or holds a transaction with it. */
  async findSideBlock(hash: Hash): Promise<ExecutedBlock | undefined> {
    const pacer = this.#engine.pacer()
    for (const [, bytes] of (await this.#store.scan(keys.forksFolder)).reverse())
      for (const fork of splitHashes(bytes)) {
        await pacer.pauseIfDue()
        const block = await this.block(fork)
        const isWanted = fork === hash || block.transactions.some((sent) => sent.hash === hash)
        if (isWanted && !(await this.isCanonical(block))) return block
      }
    return undefined
  }

  async writeFork(batch: Batch, { hash, header }: Block): Promise<void> {
    const hashes = new Set([...(await this.forks(header.number)), hash])
    batch.set(keys.forks(header.number), concatBytes(...[...hashes].map(toBytes)))
  }

  position(transactionHash: Hash): Promise<PositionRecord | undefined> {
    return readRecord(this.#store, keys.transaction(transactionHash), positionRecord)
  }

  stateAfter({ header }: Block): State {
    return new State(this.states, header.stateRoot)
  }

  /** Runs code under `header`, from the state that `base` left and on its branch. */
  environment(header: Header, base: Block): Environment {
    const blockHash = async (number: bigint): Promise<Hash> => {
      let block = base
      while (block.header.number > number && !(await this.isCanonical(block)))
        block = await this.parentOf(block)
      if (block.header.number === number) return block.hash
      const [entry] = block.header.number > number ? await this.index([number]) : []
      return entry?.hash ?? blankHeader.parentHash
    }
    return { header, state: this.stateAfter(base), blockHash }
  }

  /** For a block whose batch has been written. */
  remember(block: ExecutedBlock): void {
    this.#blocks.set(block.hash, block)
  }
}

function splitHashes(bytes: Uint8Array): Hash[] {
  return Array.from({ length: bytes.length / 32 }, (_, index) =>
    toHex(bytes.subarray(index * 32, index * 32 + 32)),
  )
}

/** The block in the two records that `store` has for `hash`. */
export function decodeStoredBlock(
  store: Pick<Store, 'prefix'>,
  engine: Engine,
  hash: Hash,
  bytes: Uint8Array,
  outcome: Uint8Array,
): ExecutedBlock {
  const { senders, edits, receipts } = parseRecord(
    store,
    keys.outcome(hash),
    outcome,
    outcomeRecord,
  )
  try {
    const decoded = decodeBlock(bytes)
    const { length } = decoded.transactions
    if (hashHeader(decoded.header) !== hash) throw new Error('It has another hash.')
    if (senders.length !== length || receipts.length !== length)
      throw new Error('Its outcome is of another block.')
    const transactions = decoded.transactions.map((raw, index) =>
      engine.decodeTransaction(raw, senders[index]),
    )
    return { ...decoded, hash, transactions, edits, receipts }
  } catch (cause) {
    throw damagedRecord(store, keys.block(hash), 'is not the block that it should be', cause)
  }
}

export function writeBlock(batch: Batch, block: ExecutedBlock): void {
  const { hash, transactions, edits, receipts } = block
  const senders = transactions.map(({ from, evidence }) => ({ from, evidence }))
  batch.set(keys.block(hash), encodeBlock(block))
  batch.set(keys.outcome(hash), encodeRecord({ senders, edits, receipts } satisfies OutcomeRecord))
}

export function writeIndexes(batch: Batch, { hash, header, transactions }: Block): void {
  const bloom = header.logsBloom === blankHeader.logsBloom ? noBytes : toBytes(header.logsBloom)
  batch.set(keys.number(header.number), concatBytes(toBytes(hash), bloom))
  for (const [index, transaction] of transactions.entries()) {
    const position: PositionRecord = { blockHash: hash, index }
    batch.set(keys.transaction(transaction.hash), encodeRecord(position))
  }
}

export function deleteIndexes(batch: Batch, { header, transactions }: Block): void {
  batch.set(keys.number(header.number), undefined)
  for (const { hash } of transactions) batch.set(keys.transaction(hash), undefined)
}
