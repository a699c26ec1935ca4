import * as v from 'valibot'
import { createSavedStore } from '../lib/store.ts'

export type IsmpVersion = 1 | 2

/** What a new tab opens. */
const lastChosen = createSavedStore('ismpVersion', v.picklist([1, 2]), 1)

const tabKey = 'playground.ismpVersion'

/** A tab keeps its version over a reload, whatever another tab has chosen since. */
export function versionOfTab(): IsmpVersion {
  try {
    const kept = Number(sessionStorage.getItem(tabKey))
    const version = kept === 1 || kept === 2 ? kept : lastChosen.get()
    sessionStorage.setItem(tabKey, String(version))
    return version
  } catch {
    // Storage is forbidden.
    return lastChosen.get()
  }
}

export function switchVersion(version: IsmpVersion): void {
  lastChosen.set(version)
  sessionStorage.setItem(tabKey, String(version))
  location.reload()
}
