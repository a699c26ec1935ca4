import { createPublicClient, custom, encodeErrorResult, http, parseAbi, zeroAddress } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../../e2e/support/anvil.ts'
import { openTestChain } from '../../e2e/support/chain.ts'
import { decodeRevert, findFailure, findRevertData } from './decodeRevert.ts'
import { traceHalt } from './traceHalt.ts'

const abi = parseAbi(['error Error(string)', 'error Panic(uint256)', 'error Short(uint256[] by)'])
const encoded = (errorName, ...args) => encodeErrorResult({ abi, errorName, args })

test.each([
  [encoded('Error', '<b>no</b>'), '<b>no</b>'],
  [encoded('Panic', 17n), 'Panic(17): Arithmetic operation resulted in underflow or overflow.'],
  [encoded('Error', ''), 'reverted with an empty reason'],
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
  expect(findRevertData(await thrownFor(nodeError))).toBe(data)
})

function thrownFor(nodeError) {
  const request = () => Promise.reject(Object.assign(new Error(), nodeError))
  const client = createPublicClient({ transport: custom({ request }, { retryCount: 0 }) })
  return client.call({ to: zeroAddress }).catch((error) => error)
}

test.each([
  [0x00, /generic/],
  [0x01, /assert/],
  [0x12, /Division or modulo by zero/],
  [0x21, /convert/],
  [0x22, /storage byte array/],
  [0x31, /empty array/],
  [0x32, /out of bounds/],
  [0x41, /too much memory/],
  [0x51, /internal function/],
  [0x99, /unknown/],
])('gives the meaning of panic %i', (code, meaning) => {
  const revert = decodeRevert(encoded('Panic', BigInt(code)))
  expect(revert).toMatchObject({ errorName: 'Panic', args: [BigInt(code)] })
  expect(revert.description).toMatch(meaning)
})

test('decoding again with another ABI keeps what was known', () => {
  const halted = { data: '0x', halt: 'outOfGas', description: 'ran out of gas' }
  expect(decodeRevert(halted, abi)).toEqual(halted)
  const short = decodeRevert(decodeRevert(encoded('Short', [])), abi)
  expect([short.errorName, decodeRevert(short).errorName]).toEqual(['Short', 'Short'])
})

const geth = (message) => ({ code: -32000, message })
const reth = (message) => ({ code: -32003, message })
const hardhat = (message) => ({ code: -32603, message, data: { message, data: '0x' } })
const oldNethermind = (data) => ({ code: -32015, message: 'VM execution error.', data })

test.each([
  [geth('out of gas'), 'outOfGas'],
  [geth('gas required exceeds allowance (50000000)'), 'outOfGas'],
  [geth('gas uint64 overflow'), 'outOfGas'],
  [geth('invalid opcode: INVALID'), 'invalidOpcode'],
  [geth('invalid jump destination'), 'invalidJump'],
  [geth('stack underflow (0 <=> 1)'), 'stackUnderflow'],
  [geth('stack limit reached 1024 (1023)'), 'stackOverflow'],
  [geth('write protection'), 'staticWrite'],
  [geth('return data out of bounds'), 'returnDataOutOfBounds'],
  [geth('max call depth exceeded'), 'callDepth'],
  [geth('contract address collision'), 'create'],
  [geth('invalid code: must not begin with 0xef'), 'create'],
  [reth('out of gas: gas exhausted during memory expansion: 30000'), 'outOfGas'],
  [reth('EVM error: InvalidFEOpcode'), 'invalidOpcode'],
  [reth('EVM error: StateChangeDuringStaticCall'), 'staticWrite'],
  [reth('EVM error: PrecompileError'), 'precompile'],
  [reth('EVM error: CreateContractSizeLimit'), 'create'],
  [hardhat('Transaction ran out of gas'), 'outOfGas'],
  [hardhat('VM Exception while processing transaction: invalid opcode'), 'invalidOpcode'],
  [hardhat('InvalidJump'), 'invalidJump'],
  [{ code: -32000, message: 'out of gas', data: '0x' }, 'outOfGas'],
  [oldNethermind('OutOfGas'), 'outOfGas'],
  [oldNethermind('BadInstruction'), 'invalidOpcode'],
  [oldNethermind('InvalidJumpDestination'), 'invalidJump'],
  [oldNethermind('StaticCallViolation'), 'staticWrite'],
  [{ code: -32603, message: 'Internal JSON-RPC error.', data: geth('out of gas') }, 'outOfGas'],
])('names the halt in %o', async (nodeError, halt) => {
  expect(findFailure(await thrownFor(nodeError))).toMatchObject({ data: '0x', halt })
})

test.each([
  [oldNethermind(`Reverted ${encoded('Error', 'no')}`), 'no'],
  [oldNethermind('revert'), 'reverted without a reason'],
  [hardhat('Transaction reverted without a reason'), 'reverted without a reason'],
  [{ code: 3, message: 'out of gas', data: encoded('Error', 'out of gas') }, 'out of gas'],
  [geth('execution reverted: the pump is out of gas'), 'the pump is out of gas'],
  [{ code: -32603, data: { originalError: { code: 3, data: encoded('Error', 'no') } } }, 'no'],
])('takes %o for a revert', async (nodeError, description) => {
  const failure = findFailure(await thrownFor(nodeError))
  expect([failure.description, failure.halt]).toEqual([description, undefined])
})

test.each([
  { code: -32005, message: 'rate limit exceeded' },
  geth('insufficient funds for gas * price + value'),
  geth('intrinsic gas too low'),
  geth('max fee per gas less than block base fee'),
  geth('missing trie node'),
  { message: 'Maximum call stack size exceeded' },
])('does not take %o for a failure of the call', async (nodeError) => {
  expect(findFailure(await thrownFor(nodeError))).toBeUndefined()
})

async function anvilClient() {
  const { url, stop } = await startAnvil()
  onTestFinished(stop)
  return createPublicClient({ transport: http(url, { retryCount: 0 }) })
}

test.each([
  ['our node', async () => (await openTestChain()).client],
  ['anvil', anvilClient],
])('%s names each halt in a call, in an estimate and behind a proxy', async (_, open) => {
  const client = await open()
  const [to, proxy] = ['11', '22'].map((byte) => `0x${byte.repeat(20)}`)
  const setCode = (...params) => client.request({ method: 'anvil_setCode', params })
  // Calls `to`, then reverts without data.
  await setCode(proxy, `0x5f5f5f5f5f73${to.slice(2)}5af15f5ffd`)
  for (const [code, halt] of [
    ['0xfe', 'invalidOpcode'],
    ['0x0c', 'invalidOpcode'],
    ['0x5f63ffffffff52', 'outOfGas'],
    ['0x600956', 'invalidJump'],
    ['0x50', 'stackUnderflow'],
    ['0x5b5f5f56', 'stackOverflow'],
    ['0x5f5ffd', undefined],
  ]) {
    await setCode(to, code)
    const request = { account: zeroAddress, to, data: '0x' }
    const found = [
      await client.call(request).catch(findFailure),
      await client.estimateGas({ ...request, prepare: false }).catch(findFailure),
      (await traceHalt(client, { ...request, to: proxy })) ?? { data: '0x' },
    ]
    expect(
      found.map((one) => [one.data, one.halt]),
      code,
    ).toEqual(found.map(() => ['0x', halt]))
  }
})
