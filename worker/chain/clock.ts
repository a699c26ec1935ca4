import * as v from 'valibot'
import { max } from '../../sdk/utils/bigints.ts'
import { readRecord, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import { Signal } from '../utils/signal.ts'
import { RefusalError } from './errors.ts'

/** Leaves the system's time room to run before a header's 64 bits are full. */
const latestTime = 2n ** 62n

const offsetRecord = v.pipe(v.bigint(), v.minValue(-latestTime), v.maxValue(2n ** 63n))

export function checkTime(timestamp: bigint): void {
  if (timestamp > latestTime) throw new RefusalError(`The time ${timestamp} is past 2^62.`)
}

function systemTime(): bigint {
  return BigInt(Math.floor(Date.now() / 1000))
}

/** The network's one clock, in Unix seconds: the system's time plus a stored offset. */
export class Clock {
  /** Fires when time jumps. */
  readonly changed = new Signal()
  /** The time of the network's latest block. Below it, one chain would be in the others' future. */
  floor: () => Promise<bigint> = async () => 0n
  readonly #store: Store
  readonly #writes = new SerialQueue()
  #offset = 0n

  private constructor(store: Store) {
    this.#store = store
  }

  static async open(store: Store): Promise<Clock> {
    const clock = new Clock(store)
    await clock.reload()
    return clock
  }

  get offset(): bigint {
    return this.#offset
  }

  now(): bigint {
    return systemTime() + this.#offset
  }

  advance(seconds: bigint): Promise<void> {
    return this.#move(() => this.#offset + seconds)
  }

  /** It goes back no further than `floor`. */
  async set(timestamp: bigint): Promise<void> {
    const time = timestamp < this.now() ? max(timestamp, await this.floor()) : timestamp
    await this.#move(() => time - systemTime())
  }

  /** Reads the offset again, after the store was reverted. */
  async reload(): Promise<void> {
    this.#offset = (await readRecord(this.#store, 'offset', offsetRecord)) ?? 0n
  }

  #move(nextOffset: () => bigint): Promise<void> {
    return this.#writes.run(async () => {
      const offset = nextOffset()
      checkTime(systemTime() + offset)
      await writeRecord(this.#store, 'offset', offset)
      this.#offset = offset
      this.changed.emit()
    })
  }
}
