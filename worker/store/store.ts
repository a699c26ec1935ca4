/** Changes that land together or not at all. `undefined` deletes its key. */
export type Batch = Map<string, Uint8Array | undefined>

export type Entry = readonly [key: string, value: Uint8Array]

/** A sorted key-value store. Keys are ASCII. Nobody mutates a value that was written or read. */
export interface Store {
  /** What precedes this store's keys in the database, so that an error can name a whole key. */
  readonly prefix?: string
  get(key: string): Promise<Uint8Array | undefined>
  getMany(keys: readonly string[]): Promise<(Uint8Array | undefined)[]>
  /** The entries whose keys start with `prefix`, in key order. */
  scan(prefix: string): Promise<Entry[]>
  /** Resolves once the batch is stored. Batches land in the order of the calls. */
  write(batch: Batch): Promise<void>
}

/** A store that owns its database. */
export interface Database extends Store {
  close(): Promise<void>
}

/** Sorts after every ASCII key that starts with `prefix`. */
export function prefixEnd(prefix: string): string {
  return `${prefix}\x7f`
}

/** Pads a number so that keys sort in numeric order. */
export function numberKey(value: bigint | number): string {
  return value.toString(16).padStart(16, '0')
}

/** The part of `store` under `name`, for one owner. */
export function substore(store: Store, name: string): Store {
  const prefix = `${name}/`
  return {
    prefix: (store.prefix ?? '') + prefix,
    get: (key) => store.get(prefix + key),
    getMany: (keys) => store.getMany(keys.map((key) => prefix + key)),
    async scan(start) {
      const entries = await store.scan(prefix + start)
      return entries.map(([key, value]) => [key.slice(prefix.length), value])
    },
    write: (batch) => store.write(new Map([...batch].map(([key, value]) => [prefix + key, value]))),
  }
}
