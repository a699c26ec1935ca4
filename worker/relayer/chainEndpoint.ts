import {
  type Address,
  type Chain,
  createClient,
  type Log,
  type TestClient,
  type Transport,
} from 'viem'
import { getAutomine, mine } from 'viem/actions'
import { readLogs } from '../../sdk/actions/readLogs.ts'
import { getChainSettings } from '../../sdk/clients/chain.ts'
import { excess, min } from '../../sdk/utils/bigints.ts'
import type { Signal } from '../utils/signal.ts'
import { createEndpointClient, type EndpointClient } from './endpointClient.ts'

export type ChainEndpointOptions = {
  chain: Chain
  transport: Transport
  /** The node is a dev node that stops between transactions, so we mine the blocks that we await. */
  mineWhenIdle: boolean
  /** ISMP's relayers have no key here: they carry its messages away, and send nothing on it. */
  isInboundOnly?: boolean | undefined
  /** The most blocks that one log query may span. */
  queryBatchSize?: bigint | undefined
  /** Announces each change of the chain as it happens. Heights and logs are kept until the next. */
  changed?: Signal | undefined
}

export type BlockRange = { fromBlock: bigint; toBlock: bigint }

type Miner = TestClient<'anvil', Transport, Chain, undefined, false>

export type Heights = { head: bigint; final: bigint }

/** A relayer's only way to a chain: standard JSON-RPC, so any node serves. */
export class ChainEndpoint {
  readonly chain: Chain
  readonly client: EndpointClient
  readonly isInboundOnly: boolean
  readonly #finalityDepth: bigint
  readonly #queryBatchSize: bigint
  readonly #miner: Miner | undefined
  readonly #answers: Map<string, Promise<unknown>> | undefined

  constructor(options: ChainEndpointOptions) {
    const { chain, transport, mineWhenIdle, queryBatchSize = 10_000n, changed } = options
    this.chain = chain
    this.isInboundOnly = options.isInboundOnly ?? false
    this.client = createEndpointClient(chain, transport)
    this.#finalityDepth = BigInt(getChainSettings(chain).finalityDepth)
    this.#queryBatchSize = queryBatchSize
    this.#miner = mineWhenIdle
      ? createClient({ chain, transport }).extend(() => ({ mode: 'anvil' as const }))
      : undefined
    this.#answers = changed && new Map()
    changed?.subscribe(() => this.#answers?.clear())
  }

  async heights(): Promise<Heights> {
    const head = await this.#untilChanged('head', () => this.client.getBlockNumber())
    return { head, final: excess(head, this.#finalityDepth) }
  }

  /** Mines the empty blocks that make `blockNumber` final, where allowed. Resolves `true` if it did. */
  async finalize(blockNumber: bigint): Promise<boolean> {
    const { head } = await this.heights()
    return this.mine(blockNumber + this.#finalityDepth - head)
  }

  /** Mines only while the node is in automine: a user who stopped mining wants it stopped. */
  async mine(blocks: bigint): Promise<boolean> {
    if (blocks <= 0n || !this.#miner || !(await getAutomine(this.#miner))) return false
    await mine(this.#miner, { blocks: Number(blocks) })
    return true
  }

  /** A contract's logs in chain order. Decode them with viem's `parseEventLogs`. */
  async getLogs(
    address: Address,
    { fromBlock, toBlock }: BlockRange,
    batchSize = this.#queryBatchSize,
  ): Promise<Log<bigint, number, false>[]> {
    const pages: Log<bigint, number, false>[][] = []
    for (let start = fromBlock; start <= toBlock; start += batchSize) {
      const range = { fromBlock: start, toBlock: min(start + batchSize - 1n, toBlock) }
      pages.push(
        await this.#untilChanged(`${address}/${start}/${range.toBlock}`, () =>
          readLogs(this.client, range, (part) => this.client.getLogs({ address, ...part })),
        ),
      )
    }
    return pages.flat()
  }

  #untilChanged<answer>(question: string, ask: () => Promise<answer>): Promise<answer> {
    const known = this.#answers?.get(question)
    if (known) return known as Promise<answer>
    const answer = ask()
    this.#answers?.set(question, answer)
    answer.catch(() => this.#answers?.delete(question))
    return answer
  }
}
