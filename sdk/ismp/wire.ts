import { stringify } from 'viem'

/** JSON data, with each bigint as a decimal string. */
export function toWire(value: unknown): unknown {
  return JSON.parse(stringify(value ?? null))
}

/** No other string of the hub's is made of digits alone. */
export function fromWire<value>(json: unknown): value {
  return JSON.parse(stringify(json ?? null), (_key, value: unknown) =>
    typeof value === 'string' && /^\d+$/.test(value) ? BigInt(value) : (value ?? undefined),
  )
}
