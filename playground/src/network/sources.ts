import * as v from 'valibot'
import { createSavedStore } from '../lib/store.ts'
import { devnet, persist } from './devnet.ts'

/**
 * Text on its way to the network's store, by name. `null` removes one. It waits in localStorage, so
 * that a reload loses no key. The first release kept all sources there, and they move the same way.
 */
export const unsaved = createSavedStore(
  `${persist}.sources`,
  v.record(v.string(), v.nullable(v.string())),
  {},
)

/** Keys that come during one write share the next. `onStored` runs while `unsaved` still has them. */
export function storeSources(onStored?: () => Promise<unknown>): Promise<void> {
  return navigator.locks.request(`${persist}.sources`, async () => {
    const batch = unsaved.get()
    if (Object.keys(batch).length === 0) return
    for (const [name, text] of Object.entries(batch))
      await (text === null ? devnet.sources.remove(name) : devnet.sources.set(name, text))
    await onStored?.()
    const newer = Object.entries(unsaved.get()).filter(([name, text]) => text !== batch[name])
    unsaved.set(Object.fromEntries(newer))
  })
}
