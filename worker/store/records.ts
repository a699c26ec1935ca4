import type { Store } from './store.ts'

const encoder = new TextEncoder()
const decoder = new TextDecoder()

/** Plain data as JSON, with bigints written as `{ "$bigint": "123" }`. */
export function encodeRecord(record: unknown): Uint8Array {
  return encoder.encode(
    JSON.stringify(record, (_key, value: unknown) =>
      typeof value === 'bigint' ? { $bigint: value.toString() } : value,
    ),
  )
}

export function decodeRecord<record>(bytes: Uint8Array): record {
  return JSON.parse(decoder.decode(bytes), (_key, value: unknown) =>
    typeof value === 'object' && value !== null && '$bigint' in value
      ? BigInt(String(value.$bigint))
      : value,
  )
}

export async function readRecord<record>(store: Store, key: string): Promise<record | undefined> {
  const bytes = await store.get(key)
  return bytes && decodeRecord<record>(bytes)
}

/** The records under `prefix`, in key order. */
export async function scanRecords<record>(store: Store, prefix: string): Promise<record[]> {
  const entries = await store.scan(prefix)
  return entries.map(([, bytes]) => decodeRecord<record>(bytes))
}

export function writeRecord(store: Store, key: string, record: unknown): Promise<void> {
  return store.write(new Map([[key, encodeRecord(record)]]))
}
