import * as v from 'valibot'
import { encodeRecord, readRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import { SerialQueue } from '../utils/serialQueue.ts'

const allKey = 'relayers/paused'
const exceptionsKey = 'relayers/exceptions'

/** Which relayers are paused: all or none, but for some exceptions. */
export class Pauses {
  readonly #store: Store
  readonly #writes = new SerialQueue()
  #all: boolean
  #exceptions: readonly string[]

  private constructor(store: Store, all: boolean, exceptions: string[]) {
    this.#store = store
    this.#all = all
    this.#exceptions = exceptions
  }

  static async open(store: Store): Promise<Pauses> {
    const all = (await readRecord(store, allKey, v.boolean())) ?? false
    const exceptions = await readRecord(store, exceptionsKey, v.array(v.string()))
    return new Pauses(store, all, exceptions ?? [])
  }

  /** Without a name, whether relayers are paused as a rule. */
  has(name?: string): boolean {
    return this.#all !== (name !== undefined && this.#exceptions.includes(name))
  }

  /** Without a name, for all of them. */
  set(isPaused: boolean, name?: string): Promise<void> {
    return this.#writes.run(async () => {
      const all = name === undefined ? isPaused : this.#all
      const exceptions = this.#exceptions.filter((other) => name !== undefined && other !== name)
      if (name !== undefined && isPaused !== all) exceptions.push(name)
      await this.#store.write(
        new Map([
          [allKey, encodeRecord(all)],
          [exceptionsKey, encodeRecord(exceptions)],
        ]),
      )
      this.#all = all
      this.#exceptions = exceptions
    })
  }
}
