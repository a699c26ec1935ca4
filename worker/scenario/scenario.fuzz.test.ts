import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fuzzing } from '../../e2e/support/fuzz.ts'
import { mutate, mutation } from '../../e2e/support/mutation.ts'
import { ScenarioError } from './errors.ts'
import { parseScenario } from './parse.ts'
import { runScenario } from './runScenario.ts'

function expectNamed(error) {
  expect(error).toBeInstanceOf(ScenarioError)
  expect(error.line).toBeGreaterThan(0)
  expect(error.reason.length).toBeLessThan(1000)
}
const repeat = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('')

test('a mutated file is read or refused with a line, and nothing else', () => {
  const text = readFileSync(new URL('examples/reorg.txt', import.meta.url), 'utf8')
  const files = fc.constantFrom(Buffer.from(text), Buffer.from(text, 'utf16le'))
  const property = fc.property(files, fc.array(mutation, { maxLength: 6 }), (file, changes) => {
    try {
      parseScenario(
        changes.reduce((bytes, one) => (bytes.length ? mutate(bytes, one) : bytes), file),
      )
    } catch (error) {
      expectNamed(error)
    }
  })
  fc.assert(property, fuzzing(1000))
})

test('any order of commands plays to its end, or is refused with a line', async () => {
  const block = fc.constantFrom('a1', 'a2', 'a3', 'b1', 'b2', 'c3')
  const account = fc.constantFrom('alice', 'bob', 'g0', '__proto__')
  const amount = fc.constantFrom('0', '1', '0.000000000000000001', '60', '100', '9'.repeat(30))
  const line = (...words) =>
    fc.tuple(...words.map((one) => (one.generate ? one : fc.constant(one))))
  const edit = fc.oneof(
    line('transfer', block, account, account, amount),
    line('invalid', block, fc.constantFrom('root', 'gas', 'time', 'overdraft')),
  )
  const play = fc.oneof(
    { arbitrary: line('send', block, block), weight: 12 },
    edit,
    line('chain', block, block),
    line('top', block),
    line('balance', account, amount),
  )
  const outcomes = new Set()
  const lines = fc.tuple(fc.array(edit, { maxLength: 4 }), fc.array(play, { maxLength: 6 }))
  const property = fc.asyncProperty(lines, async (parts) => {
    const commands = parts.flat().map((words) => words.join(' '))
    const tree = ['chain g0 a1 a2 a3', 'chain g0 b1 b2', 'chain b2 c3']
    const result = await runScenario([...tree, ...commands].join('\n')).catch(expectNamed)
    outcomes.add(result === undefined)
    if (result)
      expect(result.blocks.find(({ name }) => name === result.top).status).toBe('canonical')
  })
  await fc.assert(property, fuzzing(60))
  expect(outcomes.size).toBe(2)
})

test.each([
  ['1048576 characters', ' '.repeat(2 ** 20 + 1)],
  ['256 characters in a word', `top a${'\u0301\u0316'.repeat(400_000)}`],
  ['10000 blocks', `chain g0${repeat(10_001, (at) => ` a${at}`)}`],
  ['10000 accounts', repeat(10_001, (at) => `balance a${at} 100\n`)],
  ['10000 transfers', repeat(10_001, (at) => `chain g0 a${at % 20}\ntransfer a${at % 20} x y 0\n`)],
  [
    '200000 blocks and transfers sent',
    repeat(
      500,
      (at) =>
        repeat(2, (side) => `chain ${at ? `${side}.${at - 1}` : 'g0'} ${side}.${at}\n`) +
        `send ${at % 2}.${at} ${1 - (at % 2)}.${at}\n`,
    ),
  ],
])('past %s, it is refused', async (limit, source) => {
  await expect(runScenario(source)).rejects.toThrow(`at most ${limit}`)
})
