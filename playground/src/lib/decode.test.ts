import { encodeEventTopics, encodeFunctionData, erc20Abi, erc721Abi, pad, zeroAddress } from 'viem'
import { expect, test } from 'vitest'
import { createDecoder } from './decode.ts'

const decode = createDecoder([...erc20Abi, ...erc721Abi])

test('events with one selector are told apart by their shape', () => {
  const args = { from: zeroAddress, to: zeroAddress, tokenId: 7n }
  const topics = encodeEventTopics({ abi: erc721Abi, eventName: 'Transfer', args })
  expect(decode.log({ topics, data: '0x' }).args).toEqual(args)
  expect(decode.log({ topics: topics.slice(0, 3), data: pad('0x09') }).args.value).toBe(9n)
})

test('bytes that only begin like a call are not decoded', () => {
  const data = encodeFunctionData({
    abi: erc20Abi,
    functionName: 'approve',
    args: [zeroAddress, 1n],
  })
  expect(decode.call(data).args).toEqual({ spender: zeroAddress, amount: 1n })
  for (const length of [2, 10, 30]) expect(decode.call(data.slice(0, length))).toBeUndefined()
})
