import {
  encodeAbiParameters,
  encodeErrorResult,
  encodeEventTopics,
  encodeFunctionData,
  erc20Abi,
  erc721Abi,
  keccak256,
  pad,
  parseAbi,
  parseAbiParameters,
  toHex,
  zeroAddress,
} from 'viem'
import { expect, test } from 'vitest'
import { decodeFields } from './datum.ts'
import { createDecoder } from './decode.ts'

const decode = createDecoder([
  { name: 'ERC-20', abi: erc20Abi },
  { name: 'ERC-721', abi: erc721Abi },
])
const argsOf = ({ fields }) =>
  Object.fromEntries(fields.map(({ name, datum }) => [name, datum.value]))
const [one, two, three] = ['1', '2', '3'].map((digit) => `0x${digit.repeat(40)}`)

test('events with one selector are told apart by their shape', () => {
  const args = { from: zeroAddress, to: zeroAddress, tokenId: 7n }
  const topics = encodeEventTopics({ abi: erc721Abi, eventName: 'Transfer', args })
  expect(argsOf(decode.log({ topics, data: '0x' }))).toEqual(args)
  expect(argsOf(decode.log({ topics: topics.slice(0, 3), data: pad('0x09') })).value).toBe(9n)
})

test('bytes that only begin like a call are not decoded', () => {
  const data = encodeFunctionData({
    abi: erc20Abi,
    functionName: 'approve',
    args: [zeroAddress, 1n],
  })
  expect(argsOf(decode.call(data))).toEqual({ spender: zeroAddress, amount: 1n })
  for (const length of [2, 10, 30]) expect(decode.call(data.slice(0, length))).toBeUndefined()
})

test("an address's own ABI comes first, and any other is a guess", () => {
  const first = parseAbi([
    'event Paid(address indexed from, address to)',
    'function pay(address from, address to)',
    'error No(address from, address to)',
  ])
  const second = parseAbi([
    'event Paid(address from, address indexed to)',
    'function pay(address to, address from)',
    'error No(address to, address from)',
  ])
  const { log, call, error } = createDecoder([
    { name: 'Second', abi: second, address: two },
    { name: 'First', abi: first, address: one },
  ])
  const args = [one, two]
  const topics = encodeEventTopics({ abi: first, args: { from: one } })
  const readAt = (address) => [
    log({ address, topics, data: pad(two) }),
    call(encodeFunctionData({ abi: first, functionName: 'pay', args }), address),
    error(encodeErrorResult({ abi: first, errorName: 'No', args }), address),
  ]
  for (const read of readAt(one))
    expect([argsOf(read), read.guessedFrom]).toEqual([{ from: one, to: two }, undefined])
  for (const read of readAt(two)) expect(argsOf(read)).toEqual({ from: two, to: one })
  for (const read of readAt(three)) expect(read.guessedFrom).toBe('Second')
})

test('an indexed string is its hash, and an anonymous event is never a guess', () => {
  const inputs = [
    { name: 'note', type: 'string', indexed: true },
    { name: '', type: 'uint8' },
  ]
  const abi = [{ type: 'event', name: 'Quiet', anonymous: true, inputs }]
  const { log } = createDecoder([{ name: 'A', abi, address: one }])
  const emitted = { topics: [keccak256(toHex('Hi'))], data: pad('0x07') }
  expect(log({ ...emitted, address: one }).fields).toEqual([
    { name: 'note', datum: { kind: 'hashed', value: emitted.topics[0] } },
    { name: '#1', datum: { kind: 'integer', value: 7n } },
  ])
  expect(log({ ...emitted, address: two })).toBeUndefined()
})

test('values that look alike keep their types', () => {
  const parameters = parseAbiParameters('address, string, bytes20, int8[]')
  const data = encodeAbiParameters(parameters, [one, one, one, [-1]])
  expect(decodeFields(parameters, data).map(({ datum }) => datum)).toEqual([
    { kind: 'address', value: one },
    { kind: 'string', value: one },
    { kind: 'bytes', value: one },
    { kind: 'list', items: [{ kind: 'integer', value: -1n }] },
  ])
})
