import { bytesToHex, randomBytes } from '@noble/hashes/utils.js'
import * as v from 'valibot'
import { DamagedStorageError, NewerFormatError } from '../store/errors.ts'
import * as field from '../store/fields.ts'
import { damagedRecord, encodeRecord, parseRecord } from '../store/records.ts'
import type { Entry, Store } from '../store/store.ts'
import { type NetworkOptions, resolveNetworkOptions } from './options.ts'

/** Raise it with any change that an older release could misread, and migrate in `readManifest`. */
export const formatVersion = 1

export const manifestKey = 'manifest'

const manifestSchema = v.object({
  format: v.literal(formatVersion),
  /** Random, so that two networks made from the same options differ. */
  id: field.hash,
  genesisTime: field.uint64,
  options: v.custom<NetworkOptions>((input) => typeof input === 'object' && input !== null),
  /** By chain id. Absent until every chain has stored its first block. */
  genesisHashes: v.optional(v.record(v.string(), v.string())),
})

/** A stored network's first record: what it is, and how to read the rest. */
export type Manifest = v.InferOutput<typeof manifestSchema>

export function createManifest(options: NetworkOptions): Manifest {
  return {
    format: formatVersion,
    id: `0x${bytesToHex(randomBytes(32))}`,
    genesisTime: BigInt(Math.floor(Date.now() / 1000)),
    options,
  }
}

export function manifestEntry(manifest: Manifest): Entry {
  return [manifestKey, encodeRecord(manifest)]
}

/** `undefined` if the store is empty. */
export async function readManifest(store: Store): Promise<Manifest | undefined> {
  const bytes = await store.get(manifestKey)
  if (!bytes) {
    if ((await store.scan('')).length > 0) throw new DamagedStorageError('it has no manifest')
    return undefined
  }
  const { format } = parseRecord(store, manifestKey, bytes, v.object({ format: v.number() }))
  if (format > formatVersion) throw new NewerFormatError()
  return parseRecord(store, manifestKey, bytes, manifestSchema)
}

/** Faults in stored options are damage, and not the caller's mistake. */
export function checkStoredOptions({ options }: Manifest): void {
  try {
    resolveNetworkOptions(options)
  } catch (cause) {
    throw damagedRecord({}, manifestKey, 'holds invalid options', cause)
  }
}
