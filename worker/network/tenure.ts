import { type Lease, lease } from '../store/lease.ts'
import type { Store } from '../store/store.ts'
import { endsWithin } from '../utils/endsWithin.ts'
import { Signal } from '../utils/signal.ts'
import { CallAbandonedError } from './errors.ts'
import type { Manifest } from './manifest.ts'
import { openRuntime } from './openRuntime.ts'
import type { Runtime, Surroundings } from './runtime.ts'

const patienceSeconds = 5

/**
 * One runtime's hold on the database. Work that will not end, such as a user's module that never
 * returns, is cut off from the store and left behind. To the store, that is the same as a crash.
 */
export class Tenure {
  readonly runtime: Runtime
  readonly #lease: Lease
  readonly #abandoned = new Signal<Error>()

  private constructor(runtime: Runtime, held: Lease) {
    this.runtime = runtime
    this.#lease = held
  }

  static async open(store: Store, manifest: Manifest, surroundings: Surroundings): Promise<Tenure> {
    const held = lease(store)
    return new Tenure(await openRuntime(held.store, manifest, surroundings), held)
  }

  /** Runs `task`, and fails if it is left behind. */
  async run<result>(task: (runtime: Runtime) => result | Promise<result>): Promise<result> {
    let unsubscribe = (): void => {}
    return new Promise<result>((resolve, reject) => {
      unsubscribe = this.#abandoned.subscribe(reject)
      Promise.resolve(task(this.runtime)).then(resolve, reject)
    }).finally(unsubscribe)
  }

  /** Suspends the runtime once `calls` have ended. Resolves `false` if it had to be left behind. */
  async stop(calls: Promise<unknown>): Promise<boolean> {
    const { runtime } = this
    runtime.interrupt()
    const stopped = calls.then(() => runtime.suspend())
    if (await endsWithin(patienceSeconds * 1000, stopped)) return true

    void runtime.suspend()
    const error = new CallAbandonedError(patienceSeconds)
    await this.#lease.revoke(error)
    this.#abandoned.emit(error)
    return false
  }
}
