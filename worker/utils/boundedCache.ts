import { LRUCache } from 'lru-cache'

type Defined = NonNullable<unknown>

/** Keeps the `count` most recent entries. With its `max` option, the library would allocate them all at once. */
export function boundedCache<key extends Defined, value extends Defined>(
  count: number,
): LRUCache<key, value> {
  return new LRUCache({ maxSize: count, sizeCalculation: () => 1 })
}
