import { type Log, parseEventLogs, size } from 'viem'
import { getChainSettings } from '../../../sdk/clients/chain.ts'
import { requestContract } from '../../../sdk/yar/contracts.ts'
import { depositIdOf } from '../../../sdk/yar/depositId.ts'
import { parseYarMessages } from '../../../sdk/yar/message.ts'
import { maxYarDataSize } from '../../../sdk/yar/yarTx.ts'
import * as field from '../../store/fields.ts'
import { encodeRecord, readRecord } from '../../store/records.ts'
import { numberKey, type Store } from '../../store/store.ts'
import type { ChainEndpoint, Heights } from '../chainEndpoint.ts'
import type { Task, TaskList } from './tasks.ts'

type MinedLog = Log<bigint, number, false>

/** The most blocks that one step reads. */
const stride = 10_000n
/** The most blocks that a restart or a revert reads again. */
const unsavedBlocks = 256n

/** Turns the final logs of one chain's YarRequest into tasks, once each. */
export class Scanner {
  readonly endpoint: ChainEndpoint
  readonly #tasks: TaskList
  /** The first block that is not read yet. */
  #next: bigint
  #stored: bigint

  private constructor(endpoint: ChainEndpoint, tasks: TaskList, next: bigint) {
    this.endpoint = endpoint
    this.#tasks = tasks
    this.#next = next
    this.#stored = next
  }

  /** `store` is the one that holds `tasks`, so that the cursor moves in the same write. */
  static async open(endpoint: ChainEndpoint, tasks: TaskList, store: Store): Promise<Scanner> {
    const { firstBlock = 0n } = getChainSettings(endpoint.chain)
    const next = await readRecord(store, cursorKey(endpoint), field.uint64)
    return new Scanner(endpoint, tasks, next ?? firstBlock)
  }

  /** Resolves `true` if it found tasks, mined, or has more to read. */
  async scan({ head, final }: Heights): Promise<boolean> {
    const isBehind = final > this.#next + stride
    const toBlock = isBehind ? this.#next + stride : head
    const { address } = requestContract(this.endpoint.client)
    const logs = await this.endpoint.getLogs(address, { fromBlock: this.#next, toBlock })

    const found = this.#toTasks(logs.filter(({ blockNumber }) => blockNumber <= final))
    await this.#advance((isBehind ? toBlock : final) + 1n, found)
    const newest = logs.at(-1)?.blockNumber ?? 0n
    const hasMined = newest > final && (await this.endpoint.finalize(newest))
    return found.length > 0 || hasMined || isBehind
  }

  async #advance(next: bigint, put: Task[]): Promise<void> {
    if (next <= this.#next) return
    if (put.length > 0 || next - this.#stored > unsavedBlocks) {
      await this.#tasks.update({ put }, new Map([[cursorKey(this.endpoint), encodeRecord(next)]]))
      this.#stored = next
    }
    this.#next = next
  }

  #toTasks(logs: MinedLog[]): Task[] {
    if (logs.length === 0) return []
    const { client, chain } = this.endpoint
    const messages = parseYarMessages(client, logs)
    return parseEventLogs({ abi: requestContract(client).abi, logs }).flatMap((log): Task[] => {
      const origin = [chain.id, log.blockNumber, log.logIndex].map(numberKey).join('-')
      if (log.eventName === 'Deposit') {
        const { depositor: account, feesToken: token, amount } = log.args
        const deposit = {
          id: depositIdOf(chain.id, log),
          chainId: chain.id,
          account,
          token,
          amount,
        }
        return amount > 0n ? [{ kind: 'back', origin, deposit }] : []
      }
      if (log.eventName === 'Approve') {
        const { initialChainId: chainId, ...rest } = log.args
        return [{ kind: 'approve', origin, approval: { chainId, ...rest } }]
      }
      const message = log.eventName === 'Send' ? messages.shift() : undefined
      if (!message || size(message.yarTx.data) > maxYarDataSize) return []
      return [
        { kind: 'create', origin, message },
        { kind: 'lock', origin, message },
      ]
    })
  }
}

function cursorKey({ chain }: ChainEndpoint): string {
  return `cursor/${chain.id}`
}
