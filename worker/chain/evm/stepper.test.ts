import fc from 'fast-check'
import { concatHex, numberToHex } from 'viem'
import { expect, test } from 'vitest'
import { openTestChain } from '../../../e2e/support/chain.ts'
import { toCall } from '../../rpc/requests.ts'
import { toBytes } from '../bytes.ts'
import { simulate } from '../simulation.ts'

const { chain } = await openTestChain()
const to = '0x00000000000000000000000000000000000000aa'

/** A traced run is stepped by the library alone. */
async function runBothWays(code, gas = 100_000n) {
  const environment = await chain.pending.environment()
  await environment.state.setCode(to, toBytes(code))
  const call = toCall(chain, { to, gas })
  const ours = await simulate(chain.engine, call, environment)
  const theirs = await simulate(chain.engine, call, environment, { trace: true })
  expect(ours).toEqual({ ...theirs, trace: undefined })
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
  ['a loop that fills the stack', '0x5b5f600056', 'stack overflow'],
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

test('random programs give the same output, logs, gas and error as in the library', async () => {
  const byte = (min, max) => fc.integer({ min, max }).map((n) => numberToHex(n, { size: 1 }))
  const push = byte(0, 80).map((value) => concatHex(['0x60', value]))
  const step = fc.oneof(
    { weight: 6, arbitrary: push },
    { weight: 4, arbitrary: fc.constant('0x5b') },
    { weight: 3, arbitrary: byte(0x50, 0x5f) },
    { weight: 1, arbitrary: byte(0x01, 0x0b) },
    { weight: 2, arbitrary: byte(0, 0xff) },
  )
  const operands = concatHex(Array(8).fill('0x6010'))
  const returnTop = '0x5f5260405ff3'
  const errors = new Set()
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 30, size: 'max' }),
      fc.bigInt(21_000n, 24_000n),
      async (steps, gas) => {
        errors.add((await runBothWays(concatHex([operands, ...steps, returnTop]), gas)).error)
      },
    ),
    { seed: 11, numRuns: 400 },
  )
  expect([...errors]).toEqual(
    expect.arrayContaining([undefined, 'out of gas', 'invalid jump destination', 'invalid opcode']),
  )
})
