import { stringToHex } from 'viem'
import { describe, expect, test } from 'vitest'
import { hashIsmpPacket } from './commitment.ts'
import { mappingSlot } from './slots.ts'
import vectors from './vectors/ismp.json' with { type: 'json' }

/** The vectors give ids as text and integers as decimal strings. */
function toStruct(input) {
  return JSON.parse(JSON.stringify(input), (key, value) => {
    if (key === 'source' || key === 'dest') return stringToHex(value)
    return ['nonce', 'height', 'timeoutTimestamp'].includes(key) ? BigInt(value) : value
  })
}

const kinds = ['postRequest', 'getRequest', 'getResponse']

describe.each([
  ...[...kinds, 'postResponse'].map((kind) => [1, kind]),
  ...kinds.map((kind) => [2, kind]),
])('version %i: %s', (version, kind) => {
  test.each(vectors[`v${version}`][kind])('$name', ({ input, commitment }) => {
    const struct = toStruct(input)
    const packet = kind.endsWith('Request') ? { kind, request: struct } : { kind, ...struct }
    expect(hashIsmpPacket(packet, { version })).toBe(commitment)
  })
})

test.each(vectors.storageSlots.requestCommitments)('slots of $commitment', (vector) => {
  expect(mappingSlot(0, vector.commitment)).toBe(vector.feeSlot)
  expect(mappingSlot(0, vector.commitment, 1n)).toBe(vector.senderSlot)
})
