import { Bloom } from 'ox'
import {
  type Address,
  type Hash,
  type Hex,
  isAddressEqual,
  isHex,
  type RpcBlock,
  type RpcLog,
  type RpcTransactionReceipt,
  toHex,
} from 'viem'
import { excess, max, min } from '../../../sdk/utils/bigints.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { boundedCache } from '../../utils/boundedCache.ts'
import type { Request } from '../outside/connection.ts'
import { isLag, lacksBlock, NodeFault } from '../outside/faults.ts'
import { nodeName, type OutsideChain } from '../outside/outsideChain.ts'

type Filter = { address?: unknown; topics?: unknown[]; fromBlock?: unknown; toBlock?: unknown }

type Block = { hash: Hash; logsBloom: Hex }
type Receipts = (RpcTransactionReceipt | null)[]

/** How far from the head each block is checked. Further back, only the last one of a query is. */
const checkedBlocks = 4096n
const blocksAtOnce = 8
const unknownHash: Hash = `0x${'ff'.repeat(32)}`

/** With a quarter of its 2,048 bits set, a bloom matches one address in 64 by chance. */
function isCrowded({ logsBloom }: Block): boolean {
  return BigInt(logsBloom).toString(2).replaceAll('0', '').length > 512
}

/**
 * A backend that is behind cuts a log query short with no error, and a relayer would move its cursor
 * past what it never saw. So each block after an answer's last log is checked by its header's bloom.
 */
export class CompleteLogs {
  readonly #request: Request
  readonly #chain: OutsideChain
  readonly #head: () => bigint
  #isStrict: boolean | undefined
  /** Of final blocks, which several relayers read in turn. */
  readonly #blocks = boundedCache<bigint, Block>(2 * Number(checkedBlocks))
  readonly #logs = boundedCache<string, RpcLog[]>(2 * Number(checkedBlocks))

  constructor(request: Request, chain: OutsideChain, head: () => bigint) {
    this.#request = request
    this.#chain = chain
    this.#head = head
  }

  /** Completes the queries behind cursors: those for all logs of a contract. Others are asked again. */
  async get(request: RpcRequest): Promise<unknown> {
    const [{ address, topics, fromBlock, toBlock }] = request.params as [Filter]
    if (!isHex(address) || topics?.length || !isHex(fromBlock) || !isHex(toBlock))
      return this.#request(request)

    const oldestChecked = excess(this.#head(), checkedBlocks)
    // This fails on a backend that is further behind than we check.
    if (BigInt(fromBlock) < oldestChecked)
      await this.#askByHash(await this.#block(min(BigInt(toBlock), oldestChecked)), address)

    const logs = (await this.#request(request).catch((error: unknown) => {
      if (!isLag(error) || BigInt(toBlock) <= oldestChecked) throw error
      // Some backends refuse what others cut short. Blooms make up for that too.
      if (BigInt(fromBlock) >= oldestChecked) return []
      const params = [{ address, fromBlock, toBlock: toHex(oldestChecked) }]
      return this.#request({ method: 'eth_getLogs', params })
    })) as RpcLog[]
    const newest = logs.at(-1)?.blockNumber
    const first = max(newest ? BigInt(newest) + 1n : BigInt(fromBlock), oldestChecked)
    // No cursor passes a block that is not final. But on an idle dev node, we must see it to make it so.
    const last = min(BigInt(toBlock), this.#chain.mineWhenIdle ? this.#head() : this.#final())
    for (let start = first; start <= last; start += BigInt(blocksAtOnce)) {
      const length = Math.min(Number(last - start) + 1, blocksAtOnce)
      const reads = Array.from({ length }, (_, at) => this.#logsIn(start + BigInt(at), address))
      logs.push(...(await Promise.all(reads)).flat())
    }
    return logs
  }

  #final(): bigint {
    return excess(this.#head(), BigInt(this.#chain.finalityDepth))
  }

  async #block(number: bigint): Promise<Block> {
    const known = this.#blocks.get(number)
    if (known) return known
    const isFinal = number <= this.#final()
    const params = [toHex(number), false]
    const found = await this.#request({ method: 'eth_getBlockByNumber', params })
    if (!found) throw lacksBlock(nodeName(this.#chain))
    const { hash, logsBloom } = found as Block
    const block = { hash, logsBloom }
    if (isFinal) this.#blocks.set(number, block)
    return block
  }

  async #logsIn(number: bigint, address: Address): Promise<RpcLog[]> {
    const block = await this.#block(number)
    if (!Bloom.contains(block.logsBloom, address)) return []
    const key = `${block.hash}/${address}`
    const logs = this.#logs.get(key) ?? (await this.#read(block, address))
    this.#logs.set(key, logs)
    return logs
  }

  /** No logs may mean that the bloom matched by chance, or that the backend lacks the block. */
  async #read(block: Block, address: Address): Promise<RpcLog[]> {
    const logs = await this.#askByHash(block, address).catch(() => undefined)
    if (logs?.[0]?.blockHash === block.hash) return logs
    // On a busy chain nearly every bloom matches, and its receipts are megabytes.
    if (logs?.length === 0 && isCrowded(block) && (await this.#refusesUnknownBlocks(address)))
      return []
    const receipts = await this.#receiptsOf(block)
    if (receipts.length === 0 || receipts.some((receipt) => receipt?.blockHash !== block.hash))
      throw lacksBlock(nodeName(this.#chain))
    return receipts
      .flatMap((receipt) => receipt?.logs ?? [])
      .filter((log) => isAddressEqual(log.address, address))
  }

  async #refusesUnknownBlocks(address: Address): Promise<boolean> {
    try {
      if (this.#isStrict === undefined) await this.#askByHash({ hash: unknownHash }, address)
      this.#isStrict ??= false
    } catch (error) {
      if (error instanceof NodeFault && !isLag(error)) throw error
      this.#isStrict ??= true
    }
    return this.#isStrict
  }

  async #receiptsOf({ hash }: Block): Promise<Receipts> {
    const ask = (method: string, ...params: unknown[]): Promise<unknown> =>
      this.#request({ method, params })
    // Not every node has this method.
    const all = await ask('eth_getBlockReceipts', hash).catch(() => null)
    if (Array.isArray(all) && all.length > 0) return all
    const block = (await ask('eth_getBlockByHash', hash, false)) as RpcBlock<'latest', false> | null
    const receipts: unknown[] = []
    for (const one of block?.transactions ?? [])
      receipts.push(await ask('eth_getTransactionReceipt', one))
    return receipts as Receipts
  }

  /** By EIP-234, a node that lacks the block refuses. */
  #askByHash({ hash: blockHash }: Pick<Block, 'hash'>, address: Address): Promise<RpcLog[]> {
    const request = { method: 'eth_getLogs', params: [{ address, blockHash }] }
    return this.#request(request) as Promise<RpcLog[]>
  }
}
