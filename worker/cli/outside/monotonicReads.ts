import { setTimeout as sleep } from 'node:timers/promises'
import { type Hex, isHex, toHex, zeroHash } from 'viem'
import { max } from '../../../sdk/utils/bigints.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import type { Request } from './connection.ts'
import { lacksBlock, NodeFault, retryDelays } from './faults.ts'

/** Where each method that reads state takes its block. */
const blockPositions: Record<string, number> = {
  eth_call: 1,
  eth_getBalance: 1,
  eth_getCode: 1,
  eth_getTransactionCount: 1,
  eth_getProof: 2,
  eth_getStorageAt: 2,
}

/** In milliseconds. */
const headLife = 1000
/** Several backends are asked at the start, when there is nothing to compare an answer with. */
const firstAskings = 4
/** Lower heads for this long mean that the chain itself went back, or that every backend is behind. */
const lasting = { answers: 8, milliseconds: 5000 }

/**
 * Behind a balancer, any request may reach a backend that is behind. So reads of "latest" name the
 * highest block that we have seen, and such a backend fails them where it would give old state.
 */
export class MonotonicReads {
  readonly #name: string
  readonly #finalityDepth: number
  #head = 0n
  #asking: { at: number; done: Promise<unknown> } | undefined
  #lower: { since: number; answers: number } | undefined

  /** The head may fall by up to `finalityDepth`. */
  constructor(name: string, finalityDepth: number) {
    this.#name = name
    this.#finalityDepth = finalityDepth
  }

  get head(): bigint {
    return this.#head
  }

  assertCaughtUp(head: bigint): void {
    const behind = this.#head - head
    if (behind > this.#finalityDepth)
      throw new NodeFault(`${this.#name} is ${behind} blocks behind.`, { isOutage: true })
  }

  readonly through = async (request: RpcRequest, send: Request): Promise<unknown> => {
    const { method } = request
    const params = (request.params ?? []) as readonly unknown[]
    if (method === 'eth_blockNumber') return toHex(await this.#askHead(send))
    if (method === 'eth_getBlockByNumber') return this.#getBlock(params, send)

    const position = blockPositions[method]
    if (position !== undefined && params[position] === 'latest')
      return send({ method, params: params.with(position, toHex(await this.#recentHead(send))) })

    const result = await send(request)
    const { blockNumber, blockHash } = Object(result)
    // A receipt with a zero hash is a sequencer's promise of a block.
    if (method === 'eth_getTransactionReceipt' && blockNumber && blockHash !== zeroHash)
      this.#head = max(this.#head, BigInt(blockNumber))
    return result
  }

  async #recentHead(send: Request): Promise<bigint> {
    const asking = this.#asking
    await (asking && Date.now() - asking.at < headLife ? asking.done : this.#askHead(send))
    return this.#head
  }

  async #askHead(send: Request): Promise<bigint> {
    const ask = async (): Promise<void> => {
      const before = this.#head
      this.#note(BigInt((await send({ method: 'eth_blockNumber' })) as Hex), before)
    }
    const done = Promise.all(Array.from({ length: this.#head > 0n ? 1 : firstAskings }, ask))
    this.#asking = { at: Date.now(), done }
    await done.catch((error: unknown) => {
      this.#asking = undefined
      throw error
    })
    return this.#head
  }

  /** `before` is the head as it was when we asked. */
  #note(answer: bigint, before: bigint): void {
    if (answer >= before) {
      this.#head = max(this.#head, answer)
      this.#lower = undefined
      return
    }
    this.#lower ??= { since: Date.now(), answers: 0 }
    const { since } = this.#lower
    if (++this.#lower.answers < lasting.answers || Date.now() - since < lasting.milliseconds) return
    this.#lower = undefined
    this.assertCaughtUp(answer)
    this.#head = answer
  }

  /** Never `null` for a block that exists, and never an old block for "latest". */
  async #getBlock([tag, ...rest]: readonly unknown[], send: Request): Promise<unknown> {
    const ask = (block: unknown): Promise<unknown> =>
      send({ method: 'eth_getBlockByNumber', params: [block, ...rest] })
    const head = this.#head
    const block = await ask(tag)
    if (tag === 'latest' && block && BigInt(Object(block).number) >= head) {
      this.#head = max(this.#head, BigInt(Object(block).number))
      return block
    }
    if (tag !== 'latest' && (block || !isHex(tag) || BigInt(tag) > head)) return block
    for (const delay of retryDelays.lag) {
      await sleep(delay)
      const found = await ask(tag === 'latest' ? toHex(head) : tag)
      if (found) return found
    }
    throw lacksBlock(this.#name)
  }
}
