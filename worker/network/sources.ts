import * as v from 'valibot'
import { encodeRecord, scanRecords, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import { hexDigits } from '../utils/hex.ts'
import { keccak256 } from '../utils/keccak.ts'

export const sourcesPrefix = 'sources/'

const sourceSchema = v.object({ path: v.string(), text: v.string() })

/** A path may be any text, and a key only ASCII. */
function keyOf(path: string): string {
  return sourcesPrefix + hexDigits(keccak256(encodeRecord(path)))
}

export async function readSources(store: Store): Promise<Record<string, string>> {
  const sources = await scanRecords(store, sourcesPrefix, sourceSchema)
  sources.sort((a, b) => (a.path < b.path ? -1 : 1))
  return Object.fromEntries(sources.map(({ path, text }) => [path, text]))
}

export function writeSource(store: Store, path: string, text: string): Promise<void> {
  return writeRecord(store, keyOf(path), { path, text })
}

export function removeSource(store: Store, path: string): Promise<void> {
  return store.write(new Map([[keyOf(path), undefined]]))
}
