import { LRUCache } from 'lru-cache'
import { bytesToHex, hexToBytes, keccak256, zeroHash } from 'viem'
import type { BlockTarget, HubEvidence } from '../../sdk/ismp/hubSchema.ts'
import { meetsTarget } from '../../sdk/ismp/relay/heights.ts'
import { uint64 } from '../store/fields.ts'
import { damagedRecord, encodeRecord, readRecord } from '../store/records.ts'
import { type Batch, numberKey, type Store } from '../store/store.ts'
import { mmrRoot } from '../trie/mmr.ts'
import { NodeStore } from '../trie/nodeStore.ts'
import { emptyRoot } from '../trie/trie.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import { Signal } from '../utils/signal.ts'
import type { RuntimeConfig } from './config.ts'
import { encodeHeader } from './header.ts'
import { type Block, blockRecord } from './records.ts'
import { findFirst } from './search.ts'
import { State } from './state.ts'

type RuntimeOptions = {
  config: RuntimeConfig
  store: Store
  /** Unix seconds. */
  now(): bigint
  /** Sets up a new chain, in block 1. */
  genesis(state: State): Promise<void>
  /** Runs first in every later block, as a parachain's inherent does. The block keeps its result. */
  inherent?: ((state: State) => Promise<unknown>) | undefined
}

/** Block 0 is empty and the same for every chain. */
const origin: Block = {
  header: {
    height: 0n,
    timestamp: 0n,
    parentHash: zeroHash,
    overlayRoot: zeroHash,
    stateRoot: bytesToHex(emptyRoot),
    callHash: zeroHash,
  },
  leafCount: 0,
  call: null,
  events: [],
}

const blockKey = (height: bigint): string => `block/${numberKey(height)}`

/** A chain that runs ISMP. Each call that succeeds makes one block, which is final at once. */
export class IsmpRuntime {
  readonly config: RuntimeConfig
  /** Fires once a block is stored. */
  readonly sealed = new Signal()
  readonly #options: RuntimeOptions
  readonly #nodes: NodeStore
  readonly #calls = new SerialQueue()
  readonly #recent = new LRUCache<bigint, Block>({ max: 256 })
  #head = origin

  private constructor(options: RuntimeOptions) {
    this.config = options.config
    this.#options = options
    this.#nodes = new NodeStore(options.store)
  }

  static async open(options: RuntimeOptions): Promise<IsmpRuntime> {
    const runtime = new IsmpRuntime(options)
    const height = await readRecord(options.store, 'head', uint64)
    if (height === undefined) await runtime.execute({ name: 'genesis' }, options.genesis)
    else runtime.#head = await runtime.#load(height)
    return runtime
  }

  get head(): Block {
    return this.#head
  }

  /** The time that the next block would have. It never goes back. */
  now(): bigint {
    const now: bigint = this.#options.now()
    const floor: bigint = this.#head.header.timestamp
    return now > floor ? now : floor
  }

  async block(height: bigint): Promise<Block | undefined> {
    return height > this.#head.header.height ? undefined : this.#load(height)
  }

  async firstBlock(target: BlockTarget): Promise<Block | undefined> {
    if (!target.minTimestamp) return this.block(target.minHeight ?? 0n)
    const passes = async (height: bigint): Promise<boolean> =>
      meetsTarget((await this.#load(height)).header, target)
    return this.block(await findFirst(this.#head.header.height + 1n, passes))
  }

  /** The state after a block, to read. */
  state({ header, leafCount }: Block = this.#head, transactionHash = header.callHash): State {
    return new State({
      config: this.config,
      store: this.#options.store,
      trie: this.#nodes.open(hexToBytes(header.stateRoot)),
      leafCount,
      now: this.now(),
      evidence: { blockNumber: header.height + 1n, transactionHash },
    })
  }

  /** Runs `run` and seals its changes, with `call` as their record. If it throws, nothing changes. */
  execute(call: unknown, run: (state: State) => Promise<void>): Promise<HubEvidence> {
    return this.#calls.run(async () => {
      const parentHash = keccak256(encodeHeader(this.#head.header))
      const callHash = keccak256(encodeRecord([parentHash, call]))
      const state = this.state(this.#head, callHash)
      const inherent = this.#head === origin ? undefined : await this.#options.inherent?.(state)
      await run(state)

      const { trie, leafCount, aside, events } = state.changes
      const batch: Batch = new Map(aside)
      const height = state.evidence.blockNumber
      const header = {
        height,
        timestamp: state.now,
        parentHash,
        overlayRoot: await mmrRoot(state.mmr, leafCount),
        stateRoot: bytesToHex(this.#nodes.save(trie, batch)),
        callHash,
      }
      const block = { header, leafCount, call, inherent, events }
      batch.set(blockKey(height), encodeRecord(block)).set('head', encodeRecord(height))
      await this.#options.store.write(batch)
      this.#recent.set(height, block)
      this.#head = block
      this.sealed.emit()
      return state.evidence
    })
  }

  async #load(height: bigint): Promise<Block> {
    if (height === 0n) return origin
    const { store } = this.#options
    const block =
      this.#recent.get(height) ?? (await readRecord(store, blockKey(height), blockRecord))
    if (!block) throw damagedRecord(store, blockKey(height), 'is missing')
    this.#recent.set(height, block)
    return block
  }
}
