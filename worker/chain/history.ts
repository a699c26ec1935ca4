import type { Address, Hash } from 'viem'
import type { Archive } from './archive.ts'
import type { ExecutedBlock } from './blocks/block.ts'
import type { Ledger } from './ledger.ts'
import type { Transaction } from './transaction.ts'

export type Inclusion = { block: ExecutedBlock; index: number; transaction: Transaction }

/** The blocks from genesis to the head. Only `allAt` and `sideInclusionOf` look at side branches. */
export class History {
  readonly #ledger: Ledger

  constructor(ledger: Ledger) {
    this.#ledger = ledger
  }

  get archive(): Archive {
    return this.#ledger.archive
  }

  /** The number of the highest final block. */
  get finalized(): bigint {
    return this.#ledger.finalized
  }

  async blockAt(number: bigint): Promise<ExecutedBlock | undefined> {
    const { head, archive } = this.#ledger
    if (number === head.header.number) return head
    if (number < 0n || number > head.header.number) return undefined
    const [entry] = await archive.index([number])
    return entry && archive.findBlock(entry.hash)
  }

  async blockWithHash(hash: Hash): Promise<ExecutedBlock | undefined> {
    if (hash === this.#ledger.head.hash) return this.#ledger.head
    const block = await this.archive.findBlock(hash)
    // The store may be one batch ahead of the head.
    const isBelowHead = block && block.header.number < this.#ledger.head.header.number
    return isBelowHead && (await this.archive.isCanonical(block)) ? block : undefined
  }

  /** Every stored block at a height, the chain's own first. */
  async allAt(number: bigint): Promise<{ block: ExecutedBlock; isCanonical: boolean }[]> {
    const canonical = await this.blockAt(number)
    const rivals = (await this.archive.forks(number)).filter((hash) => hash !== canonical?.hash)
    const blocks = await Promise.all(rivals.map((hash) => this.archive.block(hash)))
    return [...(canonical ? [canonical] : []), ...blocks].map((block) => ({
      block,
      isCanonical: block === canonical,
    }))
  }

  /** Looks for the block in which the sender's nonce rose past `nonce`. */
  async inclusionBy(sender: Address, nonce: bigint): Promise<Inclusion | undefined> {
    let [low, high] = [0n, this.#ledger.head.header.number]
    while (low < high) {
      const middle = (low + high) / 2n
      const block = await this.blockAt(middle)
      if (block && (await this.archive.stateAfter(block).account(sender)).nonce > nonce)
        high = middle
      else low = middle + 1n
    }
    const block = await this.blockAt(low)
    const isWanted = (sent: Transaction): boolean => sent.from === sender && sent.nonce === nonce
    return block && inclusionAt(block, block.transactions.findIndex(isWanted))
  }

  async inclusionOf(hash: Hash): Promise<Inclusion | undefined> {
    const position = await this.archive.position(hash)
    const block = position && (await this.blockWithHash(position.blockHash))
    return block && inclusionAt(block, position.index)
  }

  /** Where a transaction was before a reorg or a rollback took it off the chain. */
  async sideInclusionOf(hash: Hash): Promise<Inclusion | undefined> {
    const block = await this.archive.findSideBlock(hash)
    const isWanted = (sent: Transaction): boolean => sent.hash === hash
    return block && inclusionAt(block, block.transactions.findIndex(isWanted))
  }
}

export function inclusionAt(block: ExecutedBlock, index: number): Inclusion | undefined {
  const transaction = block.transactions[index]
  return transaction && { block, index, transaction }
}
