import { decodeAbiParameters, encodeAbiParameters, parseAbiParameters } from 'viem'
import { expect, test } from 'vitest'
import { initialEntry, parseEntries, parseEntry } from './abiForm.ts'
import { parseSignature } from './inputs.ts'

const address = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8'

test('nested entries become arguments that encode', () => {
  const parameters = parseAbiParameters('(address to, uint8[2] pair, bool on)[] list, string note')
  expect(parameters.map((parameter) => initialEntry(parameter))).toEqual([[], ''])
  const args = parseEntries(parameters, [[[address, ['1', '0x10'], 'true']], ' as typed '])
  expect(decodeAbiParameters(parameters, encodeAbiParameters(parameters, args))).toEqual([
    [{ to: address, pair: [1, 16], on: true }],
    ' as typed ',
  ])
})

test('a struct starts with its fixed arrays filled and its suggestions in', () => {
  const [struct] = parseAbiParameters('(uint256 fee, bool[2] flags)')
  const suggest = ({ name }) => (name === 'fee' ? '0' : undefined)
  expect(initialEntry(struct, suggest)).toEqual(['0', ['false', 'false']])
})

test.each(['uint256[1000000]', 'bool[99][99]', '(uint8[600], uint8[600])', 'bytes[5000000000]'])(
  '%s is one field, which says that it is too large',
  (type) => {
    const [parameter] = parseAbiParameters(type)
    expect(initialEntry(parameter)).toBe('')
    expect(() => parseEntry(parameter, '1')).toThrow('more than 1024 values')
  },
)

test.each([
  ['uint256', '1,5 ether', 1_500_000_000_000_000_000n],
  ['uint256', '2 gwei', 2_000_000_000n],
  ['uint256', '1 000 wei', 1000n],
  ['int8', '−128', -128n],
  ['address', ` ${address.slice(2).toUpperCase()}\u200e`, address],
  ['bytes', '', '0x'],
  ['bytes', '"EVM-1"', '0x45564d2d31'],
  ['bytes2', '0xAB CD', '0xabcd'],
])('%s reads %j', (type, text, value) => {
  expect(parseEntry({ type }, text)).toBe(value)
})

test.each([
  ['uint8', '256', 'at most 255'],
  ['uint256', '-1', 'at least 0'],
  ['uint256', '--1', 'negative'],
  ['uint256', '1.5', 'whole number'],
  ['int8', '128', 'at most 127'],
  ['address', address.replace('C5', 'c5'), 'checksum'],
  ['address', '0x1234', '40 hex digits'],
  ['bytes', '0xabc', 'pairs of hex digits'],
  ['bytes32', '0xab', '32 bytes long, not 1'],
  ['function', '', 'cannot hold'],
])('%s explains %j', (type, text, reason) => {
  expect(() => parseEntry({ type }, text)).toThrow(reason)
})

test('a signature may be pasted from Solidity', () => {
  expect(parseSignature(' function  pay(address to) external payable;')).toMatchObject({
    name: 'pay',
    stateMutability: 'payable',
  })
  expect(() => parseSignature('pay(')).toThrow('Enter a signature')
})
