import { readRecord, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import { Signal } from '../utils/signal.ts'

function systemTime(): bigint {
  return BigInt(Math.floor(Date.now() / 1000))
}

/** The network's one clock, in Unix seconds: the system's time plus a stored offset. */
export class Clock {
  /** Fires when time jumps. */
  readonly changed = new Signal()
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

  set(timestamp: bigint): Promise<void> {
    return this.#move(() => timestamp - systemTime())
  }

  /** Reads the offset again, after the store was reverted. */
  async reload(): Promise<void> {
    this.#offset = (await readRecord<bigint>(this.#store, 'offset')) ?? 0n
  }

  #move(nextOffset: () => bigint): Promise<void> {
    return this.#writes.run(async () => {
      const offset = nextOffset()
      await writeRecord(this.#store, 'offset', offset)
      this.#offset = offset
      this.changed.emit()
    })
  }
}
