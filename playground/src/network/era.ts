import * as v from 'valibot'
import { createSavedStore } from '../lib/store.ts'

/** It grows, in every tab, with each reset, import and revert. What was said before may be false. */
export const era = createSavedStore('era', v.number(), 0)

/** Runs `work` while no tab plays a scenario or rewinds the network. */
export function exclusively<result>(work: () => Promise<result>): Promise<result> {
  return navigator.locks.request('playground.exclusive', work)
}

/** Runs a reset, an import or a revert. */
export function rewind<result>(work: () => Promise<result>): Promise<result> {
  return exclusively(async () => {
    const result = await work()
    era.set(era.get() + 1)
    return result
  })
}
