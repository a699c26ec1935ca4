import * as v from 'valibot'
import { encodeRecord, scanRecords, writeRecord } from '../store/records.ts'
import type { Store } from '../store/store.ts'
import { hexDigits } from '../utils/hex.ts'
import { keccak256 } from '../utils/keccak.ts'
import type { Network } from './network.ts'
import { nameSchema, parseArgument } from './parseArgument.ts'

/** The text that the user is working on, by path. A revert and a reset both keep it. */
export type SourceControls = {
  list(): Promise<Record<string, string>>
  set(path: string, text: string): Promise<void>
  remove(path: string): Promise<void>
}

export const sourcesPrefix = 'sources/'

const sourceSchema = v.object({ path: v.string(), text: v.string() })

/** A path may be any text, and a key only ASCII. */
function keyOf(path: string): string {
  return sourcesPrefix + hexDigits(keccak256(encodeRecord(parseArgument('path', nameSchema, path))))
}

export async function readSources(store: Store): Promise<Record<string, string>> {
  const sources = await scanRecords(store, sourcesPrefix, sourceSchema)
  sources.sort((a, b) => (a.path < b.path ? -1 : 1))
  return Object.fromEntries(sources.map(({ path, text }) => [path, text]))
}

export function createSourceControls(network: Network): SourceControls {
  return {
    list: () => network.use(({ store }) => readSources(store)),
    set: (path, text) =>
      network.change(({ store }) => {
        parseArgument('text', v.string('expected text'), text)
        return writeRecord(store, keyOf(path), { path, text })
      }),
    remove: (path) =>
      network.change(({ store }) => store.write(new Map([[keyOf(path), undefined]]))),
  }
}
