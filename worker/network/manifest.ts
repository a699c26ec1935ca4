import { bytesToHex, randomBytes } from '@noble/hashes/utils.js'
import * as v from 'valibot'
import type { Hash } from 'viem'
import { DamagedStorageError, NewerFormatError } from '../store/errors.ts'
import { decodeRecord, encodeRecord } from '../store/records.ts'
import type { Entry, Store } from '../store/store.ts'
import type { NetworkOptions } from './options.ts'

/** Raise it with any change that an older release could misread, and migrate in `readManifest`. */
export const formatVersion = 1

const manifestKey = 'manifest'

const manifestSchema = v.object({
  format: v.literal(formatVersion),
  /** Random, so that two networks made from the same options differ. */
  id: v.custom<Hash>((input) => typeof input === 'string'),
  genesisTime: v.bigint(),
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
  try {
    const record = decodeRecord<{ format: number }>(bytes)
    if (record.format > formatVersion) throw new NewerFormatError()
    return v.parse(manifestSchema, record)
  } catch (cause) {
    if (cause instanceof NewerFormatError) throw cause
    throw new DamagedStorageError('its manifest is unreadable', cause)
  }
}
