import { createPublicClient, custom, encodeErrorResult, parseAbi, zeroAddress } from 'viem'
import { expect, test } from 'vitest'
import { decodeRevert, findRevertData } from './decodeRevert.ts'

const abi = parseAbi(['error Error(string)', 'error Panic(uint256)', 'error Short(uint256[] by)'])
const encoded = (errorName, ...args) => encodeErrorResult({ abi, errorName, args })

test.each([
  [encoded('Error', '<b>no</b>'), '<b>no</b>'],
  [encoded('Panic', 17n), 'Panic(17)'],
  [encoded('Short', [1n, 2n]), 'Short(["1","2"])'],
  ['0x', 'reverted without a reason'],
  ['0xdeadbeef00', 'reverted with the unknown error 0xdeadbeef'],
  ['0xde', 'reverted with the unknown error 0xde'],
])('describes %s', (data, description) => {
  expect(decodeRevert(data, abi)).toMatchObject({ data, description })
})

test.each([
  [{ code: 3, message: 'execution reverted', data: '0x1234' }, '0x1234'],
  [{ code: -32603, message: 'Internal JSON-RPC error.', data: { data: '0x5678' } }, '0x5678'],
  [{ code: -32000, message: 'execution reverted' }, '0x'],
  [{ code: -32000, message: 'header not found' }, undefined],
])('finds the revert data in the node error %o', async (nodeError, data) => {
  const request = () => Promise.reject(Object.assign(new Error(), nodeError))
  const client = createPublicClient({ transport: custom({ request }, { retryCount: 0 }) })
  expect(findRevertData(await client.call({ to: zeroAddress }).catch((error) => error))).toBe(data)
})
