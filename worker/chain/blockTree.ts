import { LRUCache } from 'lru-cache'
import type { Hash } from 'viem'
import type { Block, ExecutedBlock } from './blocks/block.ts'
import { checkHeader, executeBlock, readBlock } from './blocks/verify.ts'
import type { ChainConfig } from './config.ts'
import { InvalidBlockError } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import type { Ledger } from './ledger.ts'
import { limits } from './limits.ts'

/** `side`: valid, on a branch. `waiting`: its parent is unknown. */
export type BlockStatus = 'canonical' | 'side' | 'waiting' | 'invalid' | 'unknown'

/** Takes blocks from outside, in any order, and follows the highest valid branch. */
export class BlockTree {
  readonly #config: ChainConfig
  readonly #engine: Engine
  readonly #ledger: Ledger
  /** In order of arrival. When it is full, the oldest gives way. */
  readonly #waiting = new Map<Hash, { block: Block; bytes: number }>()
  readonly #invalid = new LRUCache<Hash, string>({ max: 4 * limits.waitingBlocks })

  constructor(config: ChainConfig, engine: Engine, ledger: Ledger) {
    this.#config = config
    this.#engine = engine
    this.#ledger = ledger
  }

  /** Rejects if the block is invalid, descends from one that is, or would undo a final block. */
  async import(bytes: Uint8Array): Promise<BlockStatus> {
    const { archive } = this.#ledger
    const block = await readBlock(this.#engine, bytes)
    const { parentHash } = block.header
    const known = await archive.findBlock(block.hash)
    if (!known) {
      const fault = this.#invalid.get(block.hash) ?? this.#invalid.get(parentHash)
      if (fault) {
        this.#sink(block, fault)
        throw new InvalidBlockError(`The block or an ancestor is invalid. ${fault}`)
      }
      if (!(await archive.findBlock(parentHash))) return this.#hold(block, bytes.length)
    }

    const stored = known ?? (await this.#store(block))
    const tip = await this.#connectDescendants(stored)
    if (tip.header.number > this.#ledger.head.header.number)
      await this.#ledger.switchTo(tip, 'pool')
    return this.statusOf(block.hash)
  }

  async statusOf(hash: Hash): Promise<BlockStatus> {
    const { archive } = this.#ledger
    const block = await archive.findBlock(hash)
    if (block) return (await archive.isCanonical(block)) ? 'canonical' : 'side'
    if (this.#waiting.has(hash)) return 'waiting'
    return this.#invalid.has(hash) ? 'invalid' : 'unknown'
  }

  forgetWaiting(): void {
    this.#waiting.clear()
  }

  #hold(block: Block, bytes: number): BlockStatus {
    this.#waiting.set(block.hash, { block, bytes })
    let total = [...this.#waiting.values()].reduce((sum, held) => sum + held.bytes, 0)
    for (const [oldest, held] of this.#waiting) {
      if (this.#waiting.size <= limits.waitingBlocks && total <= limits.waitingBytes) break
      this.#waiting.delete(oldest)
      total -= held.bytes
    }
    return 'waiting'
  }

  async #store(block: Block): Promise<ExecutedBlock> {
    const { archive } = this.#ledger
    try {
      const parent = await archive.parentOf(block)
      checkHeader(this.#engine, this.#config, block.header, parent.header)
      const sealed = await executeBlock(this.#engine, archive, block)
      await this.#ledger.keep(sealed)
      this.#waiting.delete(block.hash)
      return sealed.block
    } catch (error) {
      if (error instanceof InvalidBlockError) this.#sink(block, error.message)
      throw error
    }
  }

  /** Stores the valid blocks that waited on `root`. Returns the highest, and of those the first. */
  async #connectDescendants(root: ExecutedBlock): Promise<ExecutedBlock> {
    let tip = root
    const connected = [root]
    for (const parent of connected)
      for (const child of this.#childrenOf(parent)) {
        const stored = await this.#store(child).catch((error: unknown) => {
          if (!(error instanceof InvalidBlockError)) throw error
        })
        if (!stored) continue
        connected.push(stored)
        if (stored.header.number > tip.header.number) tip = stored
      }
    return tip
  }

  #sink(block: Block, fault: string): void {
    this.#invalid.set(block.hash, fault)
    this.#waiting.delete(block.hash)
    for (const child of this.#childrenOf(block)) this.#sink(child, fault)
  }

  #childrenOf({ hash }: Block): Block[] {
    return [...this.#waiting.values()]
      .map(({ block }) => block)
      .filter(({ header }) => header.parentHash === hash)
  }
}
