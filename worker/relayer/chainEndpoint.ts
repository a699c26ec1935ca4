import {
  type Address,
  type Chain,
  createPublicClient,
  createTestClient,
  type Log,
  type PublicClient,
  type TestClient,
  type Transport,
} from 'viem'
import { readLogs } from '../../sdk/actions/readLogs.ts'
import { getChainSettings } from '../../sdk/clients/chain.ts'

export type ChainEndpointOptions = {
  chain: Chain
  transport: Transport
  /** The node is a dev node that stops between transactions, so we mine the blocks that we await. */
  mineWhenIdle: boolean
  /** The most blocks that one log query may span. */
  queryBatchSize?: bigint | undefined
}

export type BlockRange = { fromBlock: bigint; toBlock: bigint }

export type Heights = { head: bigint; final: bigint }

/** A relayer's only way to a chain: standard JSON-RPC, so any node serves. */
export class ChainEndpoint {
  readonly chain: Chain
  readonly client: PublicClient<Transport, Chain>
  readonly #finalityDepth: bigint
  readonly #queryBatchSize: bigint
  readonly #miner: TestClient | undefined

  constructor({ chain, transport, mineWhenIdle, queryBatchSize = 10_000n }: ChainEndpointOptions) {
    this.chain = chain
    // No CCIP-read: a contract must not make a relayer fetch URLs.
    this.client = createPublicClient({ chain, transport, cacheTime: 0, ccipRead: false })
    this.#finalityDepth = BigInt(getChainSettings(chain).finalityDepth)
    this.#queryBatchSize = queryBatchSize
    this.#miner = mineWhenIdle ? createTestClient({ chain, transport, mode: 'anvil' }) : undefined
  }

  async heights(): Promise<Heights> {
    const head = await this.client.getBlockNumber()
    return { head, final: head > this.#finalityDepth ? head - this.#finalityDepth : 0n }
  }

  /** Mines the empty blocks that make `blockNumber` final, where allowed. Resolves `true` if it did. */
  async finalize(blockNumber: bigint): Promise<boolean> {
    const { head } = await this.heights()
    return this.mine(blockNumber + this.#finalityDepth - head)
  }

  /** Mines only while the node is in automine: a user who stopped mining wants it stopped. */
  async mine(blocks: bigint): Promise<boolean> {
    if (blocks <= 0n || !this.#miner || !(await this.#miner.getAutomine())) return false
    await this.#miner.mine({ blocks: Number(blocks) })
    return true
  }

  /** A contract's logs in chain order. Decode them with viem's `parseEventLogs`. */
  async getLogs(
    address: Address,
    { fromBlock, toBlock }: BlockRange,
  ): Promise<Log<bigint, number, false>[]> {
    const pages: Log<bigint, number, false>[][] = []
    for (let start = fromBlock; start <= toBlock; start += this.#queryBatchSize) {
      const last = start + this.#queryBatchSize - 1n
      const end = last < toBlock ? last : toBlock
      const range = { fromBlock: start, toBlock: end }
      pages.push(
        await readLogs(this.client, range, (part) => this.client.getLogs({ address, ...part })),
      )
    }
    return pages.flat()
  }
}
