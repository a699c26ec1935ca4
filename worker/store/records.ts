import * as v from 'valibot'
import { DamagedStorageError } from './errors.ts'
import type { Store } from './store.ts'

/** Accepts what this release and every earlier one stored. Fields that it omits are dropped. */
export type RecordSchema<record> = v.GenericSchema<unknown, record>

type Place = Pick<Store, 'prefix'>

const encoder = new TextEncoder()
const decoder = new TextDecoder('utf-8', { fatal: true })

/** Plain data as JSON, with bigints written as `{ "$bigint": "123" }`. */
export function encodeRecord(record: unknown): Uint8Array {
  return encoder.encode(
    JSON.stringify(record, (_key, value: unknown) =>
      typeof value === 'bigint' ? { $bigint: value.toString() } : value,
    ),
  )
}

/** Unchecked: `parseRecord` is for what was stored. */
export function decodeRecord(bytes: Uint8Array): unknown {
  return JSON.parse(decoder.decode(bytes), (_key, value: unknown) =>
    typeof value === 'object' && value !== null && '$bigint' in value
      ? BigInt(String(value.$bigint))
      : value,
  )
}

/** `problem` ends the sentence "the record KEY …", as "is missing" does. */
export function damagedRecord(
  store: Place,
  key: string,
  problem: string,
  cause?: unknown,
): DamagedStorageError {
  const name = `${store.prefix ?? ''}${key}`.slice(0, 200)
  return new DamagedStorageError(`the record ${name} ${problem}`, cause)
}

/** The record in `bytes`, which were read from `key` of `store`. */
export function parseRecord<record>(
  store: Place,
  key: string,
  bytes: Uint8Array,
  schema: RecordSchema<record>,
): record {
  let result: v.SafeParseResult<RecordSchema<record>>
  try {
    const record = decodeRecord(bytes)
    // valibot takes an array for an object, and would find no fault if all its fields are optional.
    const isStrayArray = schema.type === 'object' && Array.isArray(record)
    result = v.safeParse(schema, isStrayArray ? 'an array' : record, { abortEarly: true })
  } catch (cause) {
    throw damagedRecord(store, key, 'is unreadable', cause)
  }
  if (result.success) return result.output
  const [issue] = result.issues
  const fault = [v.getDotPath(issue), issue.message].filter(Boolean).join(': ')
  throw damagedRecord(store, key, `is malformed (${fault.slice(0, 200)})`)
}

export async function readRecord<record>(
  store: Store,
  key: string,
  schema: RecordSchema<record>,
): Promise<record | undefined> {
  const bytes = await store.get(key)
  return bytes && parseRecord(store, key, bytes, schema)
}

/** The records under `prefix`, in key order. */
export async function scanRecords<record>(
  store: Store,
  prefix: string,
  schema: RecordSchema<record>,
): Promise<record[]> {
  const entries = await store.scan(prefix)
  return entries.map(([key, bytes]) => parseRecord(store, key, bytes, schema))
}

export function writeRecord(store: Store, key: string, record: unknown): Promise<void> {
  return store.write(new Map([[key, encodeRecord(record)]]))
}
