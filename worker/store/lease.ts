import type { Store } from './store.ts'

export type Lease = {
  store: Store
  /** Makes all later writes fail with `reason`. Resolves once the earlier ones have ended. */
  revoke(reason: Error): Promise<void>
}

/** A view of `store` for a writer that may have to be left behind while it still runs. */
export function lease(store: Store): Lease {
  let refusal: Error | undefined
  let lastWrite: Promise<void> | undefined
  return {
    store: {
      ...store,
      write(batch) {
        if (refusal) return Promise.reject(refusal)
        lastWrite = store.write(batch)
        return lastWrite
      },
    },
    async revoke(reason) {
      refusal = reason
      await lastWrite?.catch(() => {})
    },
  }
}
