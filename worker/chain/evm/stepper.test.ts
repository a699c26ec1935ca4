import { createEVM } from '@ethereumjs/evm'
import fc from 'fast-check'
import { concatHex, numberToHex } from 'viem'
import { expect, test } from 'vitest'
import { blankHeader } from '../blocks/header.ts'
import { toBytes } from '../bytes.ts'
import { FixedCommon } from './common.ts'
import { toLibraryAddress, toLibraryBlock } from './convert.ts'
import { Stepper } from './stepper.ts'
import { resultOf } from './tracer.ts'

const common = new FixedCommon(1, 'osaka')
const { customOpcodes } = new Stepper(common, { beforeEffect() {}, pauseIfDue() {} })
const [ourEvm, stockEvm] = [await createEVM({ common, customOpcodes }), await createEVM({ common })]
const to = toLibraryAddress('0x00000000000000000000000000000000000000aa')
const block = toLibraryBlock(blankHeader, common)

const data = Uint8Array.from({ length: 40 }, (_, index) => 200 + index)

async function run(evm, code, gasLimit, isStatic) {
  await evm.stateManager.putCode(to, toBytes(code))
  const { execResult } = await evm.runCall({ block, to, data, gasLimit, isStatic })
  const { logs, executionGasUsed, gasRefund } = execResult
  return { ...resultOf(execResult), logs, executionGasUsed, gasRefund }
}

async function runBothWays(code, gas = 100_000n, isStatic = false) {
  const ours = await run(ourEvm, code, gas, isStatic)
  expect(ours).toEqual(await run(stockEvm, code, gas, isStatic))
  return ours
}

test.each([
  ['a jump into the data of a PUSH', '0x600456605b00', 'invalid jump destination'],
  ['a jump past the end', '0x600156', 'invalid jump destination'],
  ['a jump by 2^64 past a JUMPDEST', '0x5b6801000000000000000056', 'invalid jump destination'],
  ['a bad jump that is not taken', '0x600060ff57', undefined],
  ['a JUMPI with one operand', '0x600057', 'stack underflow'],
  ['an undefined opcode', '0x60000c', 'invalid opcode'],
  ['a PUSH that the end cuts short', '0x60007f01', undefined],
  ['an endless loop', '0x5b600056', 'out of gas'],
  ['a RETURNDATACOPY past the end', '0x60015f5f3e', 'return data out of bounds'],
  ['a loop that fills the stack', '0x5b5f600056', 'stack overflow'],
  ['a PUSH onto a full stack', `0x6000${'5f'.repeat(1023)}6000`, 'stack overflow'],
  ['an MLOAD on a full stack', `0x60005f52${'5f'.repeat(1024)}51`, undefined],
  ['an MSTORE at 2^256 - 1', '0x60005f525f5f1952', 'out of gas'],
  ['code that the library has analysed first', '0x5f5f5f5e60016009565b61010200', undefined],
])('%s ends as it does in the library', async (_, code, error) => {
  expect((await runBothWays(code)).error).toBe(error)
})

test('a word comes back from memory, and only growing the memory costs more', async () => {
  const offset = fc.integer({ min: 0, max: 70 }).map((n) => numberToHex(n, { size: 1 }))
  const word = fc.bigInt(0n, 2n ** 256n - 1n).map((n) => numberToHex(n, { size: 32 }))
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(word, offset, offset), { maxLength: 5 }), async (moves) => {
      const storeThenLog = ([value, to, from]) =>
        concatHex(['0x7f', value, '0x60', to, '0x525f60', from, '0x515f5fa1'])
      const run = await runBothWays(concatHex(['0x6000', ...moves.map(storeThenLog), '0x595ff3']))
      expect(run.logs).toHaveLength(moves.length)
    }),
    { seed: 11, numRuns: 60 },
  )
})

test.each([0n, 8n, 9n, 39n, 40n, 41n, 2n ** 32n, 2n ** 256n - 1n])(
  'call data read at %s is padded with zeros',
  async (start) => {
    const code = concatHex(['0x60007f', numberToHex(start, { size: 32 }), '0x355f5260205ff3'])
    const expected = new Uint8Array(32)
    if (start < data.length) expected.set(data.subarray(Number(start), Number(start) + 32))
    expect((await runBothWays(code)).output).toEqual(expected)
  },
)

test('random programs give the same output, logs, gas and error as in the library', async () => {
  const byte = (min, max) => fc.integer({ min, max }).map((n) => numberToHex(n, { size: 1 }))
  const push = byte(0, 80).map((value) => concatHex(['0x60', value]))
  const step = fc.oneof(
    { weight: 6, arbitrary: push },
    { weight: 4, arbitrary: fc.constant('0x5b') },
    { weight: 3, arbitrary: byte(0x50, 0x5f) },
    { weight: 1, arbitrary: byte(0x01, 0x0b) },
    { weight: 1, arbitrary: fc.oneof(byte(0xa0, 0xa4), byte(0xf0, 0xff)) },
    { weight: 2, arbitrary: byte(0, 0xff) },
  )
  const operands = concatHex(Array(8).fill('0x6010'))
  const returnTop = '0x5f5260405ff3'
  const errors = new Set()
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 30, size: 'max' }),
      fc.oneof(fc.bigInt(0n, 3000n), fc.constant(60_000n)),
      fc.boolean(),
      async (steps, gas, isStatic) => {
        const code = concatHex([operands, ...steps, returnTop])
        errors.add((await runBothWays(code, gas, isStatic)).error)
      },
    ),
    { seed: 11, numRuns: 400 },
  )
  const halts = ['out of gas', 'invalid jump destination', 'invalid opcode', 'write protection']
  expect([...errors]).toEqual(expect.arrayContaining([undefined, ...halts]))
})
