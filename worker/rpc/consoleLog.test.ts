import { concat, encodeAbiParameters, keccak256, slice, toBytes } from 'viem'
import { expect, test } from 'vitest'
import { formatConsoleLog } from './consoleLog.ts'

const address = '0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266'

function calldata(types, values) {
  const parameters = types
    .split(',')
    .filter(Boolean)
    .map((type) => ({ type }))
  const selector = slice(keccak256(toBytes(`log(${types})`)), 0, 4)
  return toBytes(concat([selector, encodeAbiParameters(parameters, values)]))
}

test.each([
  ['', [], ''],
  ['uint256', [2n ** 255n], (2n ** 255n).toString()],
  ['uint,bool', [1n, true], '1 true'],
  ['int256', [-5n], '-5'],
  ['bytes', ['0xabcdef'], '0xabcdef'],
  ['bytes2', ['0xabcd'], '0xabcd'],
  ['address,string,bool,uint256', [address, '%s', false, 3n], `${address} %s false 3`],
  ['string', ['100%'], '100%'],
  ['string,address,uint256', ['%s has', address, 7n], `${address} has 7`],
  ['string,uint256', ['%d%% of %s', 7n], '7% of %s'],
  ['string,uint256,uint256,uint256', ['%x %e %2e', 255n, 1500n, 1234n], '0xff 1.5e3 12.34'],
])('log(%s)', (types, values, line) => {
  expect(formatConsoleLog(calldata(types, values))).toBe(line)
})

test('other calls and cut-off arguments print nothing', () => {
  expect(formatConsoleLog(toBytes('0x12345678'))).toBeUndefined()
  expect(formatConsoleLog(calldata('string', ['hello']).slice(0, 40))).toBeUndefined()
})
