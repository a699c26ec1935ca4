import type { Hash } from 'viem'
import type { Archive } from './archive.ts'
import type { ExecutedBlock } from './blocks/block.ts'
import type { Ledger } from './ledger.ts'
import type { Transaction } from './transaction.ts'

export type Inclusion = { block: ExecutedBlock; index: number; transaction: Transaction }

/** The blocks from genesis to the head. Side branches are not found here. */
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

  async inclusionOf(hash: Hash): Promise<Inclusion | undefined> {
    const position = await this.archive.position(hash)
    const block = position && (await this.blockWithHash(position.blockHash))
    return block && inclusionAt(block, position.index)
  }
}

export function inclusionAt(block: ExecutedBlock, index: number): Inclusion | undefined {
  const transaction = block.transactions[index]
  return transaction && { block, index, transaction }
}
