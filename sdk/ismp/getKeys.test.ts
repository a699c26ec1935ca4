import { AbiCoder, keccak256, solidityPackedKeccak256 } from 'ethers'
import { expect, test } from 'vitest'
import {
  accountKey,
  decodeAccountValue,
  decodeSlotValue,
  mappingEntryKey,
  storageSlotKey,
} from './getKeys.ts'

const address = `0x${'ab'.repeat(20)}`
const slotOf = (key) => BigInt(`0x${key.slice(42)}`)
const entry = (type, key, slot) =>
  BigInt(keccak256(AbiCoder.defaultAbiCoder().encode([type, 'uint256'], [key, slot])))

test('mapping keys follow Solidity’s layout', () => {
  const at = (key, offset?) => slotOf(mappingEntryKey({ address, slot: 3, key, offset }))
  expect(at(7)).toBe(entry('uint256', 7, 3))
  expect(at(-1n)).toBe(entry('int256', -1, 3))
  expect(at([address, 9n], 2)).toBe(entry('uint256', 9, entry('address', address, 3)) + 2n)
  expect(at({ bytes: '0x6869' })).toBe(
    BigInt(solidityPackedKeccak256(['string', 'uint256'], ['hi', 3])),
  )
})

test('bad keys name their fault', () => {
  expect(() => accountKey('0x12')).toThrow('`address`')
  expect(() => storageSlotKey({ address, slot: -1 })).toThrow('`slot`')
  expect(() => mappingEntryKey({ address, slot: 0, key: '0x1234' })).toThrow('20 or 32 bytes')
})

test('values are RLP, and empty when absent', () => {
  expect(['0x', '0x2a', '0x820100'].map(decodeSlotValue)).toEqual([0n, 42n, 256n])
  expect(decodeAccountValue('0x')).toBeUndefined()
  expect(() => decodeAccountValue('0x2a')).toThrow('not of an account')
  expect(() => decodeSlotValue('0xc401020304')).toThrow('not of a slot')
})
