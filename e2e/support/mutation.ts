import fc from 'fast-check'

type Mutation = { kind: 'flip' | 'cut' | 'drop' | 'insert'; at: number; byte: number }

/** One change to one place of a byte string. */
export const mutation: fc.Arbitrary<Mutation> = fc.record({
  kind: fc.constantFrom('flip', 'cut', 'drop', 'insert'),
  at: fc.noBias(fc.nat()),
  byte: fc.integer({ min: 1, max: 255 }),
})

export function mutate(bytes: Uint8Array, { kind, at, byte }: Mutation): Uint8Array {
  const position = at % bytes.length
  const here = bytes[position] ?? 0
  const after = bytes.subarray(position + 1)
  const rest = {
    flip: [[here ^ byte], after],
    cut: [],
    drop: [after],
    insert: [[here ^ byte, here], after],
  }
  const parts = [bytes.subarray(0, position), ...rest[kind].map((part) => Uint8Array.from(part))]
  return new Uint8Array(Buffer.concat(parts))
}
