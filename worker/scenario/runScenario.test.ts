import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { runScenario, ScenarioError } from './index.ts'

const examples = new URL('examples/', import.meta.url)

test.each(readdirSync(examples))('%s holds', async (name) => {
  const { assertions } = await runScenario(readFileSync(new URL(name, examples)))
  expect(assertions).toBeGreaterThan(3)
})

test('the scenarios in the manual hold', async () => {
  const manual = readFileSync(new URL('../../docs/scenarios.md', import.meta.url), 'utf8')
  const scenarios = [...manual.matchAll(/```text\n(.*?)```|runScenario\(`(.*?)`\)/gs)]
  expect(scenarios).toHaveLength(2)
  for (const [, file, inline] of scenarios)
    expect((await runScenario(file ?? inline)).assertions).toBeGreaterThan(0)
})

test('reports what became of each block', async () => {
  const { blocks } = await runScenario(
    'chain g0 a1 a2 a3\nchain g0 b1 b2 b3\ninvalid b2\nsend a1 b3 b2 b1 a3',
  )
  expect(blocks.map(({ name, parent = '-', status }) => `${parent} ${name} ${status}`)).toEqual([
    '- g0 canonical',
    'g0 a1 canonical',
    'a1 a2 unknown',
    'a2 a3 waiting',
    'g0 b1 side',
    'b1 b2 invalid',
    'b2 b3 invalid',
  ])
})

describe('errors give the line', () => {
  test.each([
    ['chain g0 b1\n\nsend b1\ntop g0', 'line 4: The head is b1, not g0.'],
    ['balance bob 99.5', 'line 1: bob has 100, not 99.5.'],
    ['pool 2', 'line 1: The pool holds 0, not 2.'],
    ['# none\nsend b1', 'line 2: There is no block b1.'],
    ['top b1', 'line 1: There is no block b1.'],
    ['chain b0 b1', 'line 1: There is no block b0.'],
    ['chain g0 b1 b2\nchain g0 b2', 'line 2: b2 is already a child of b1.'],
    ['chain g0 b1 g0', 'line 1: g0 is already the genesis.'],
    ['chain g0 b1 b2\nsend b2\ninvalid b1', 'line 3: b1 cannot change'],
    ['transfer g0 a b 1', 'line 1: g0 cannot change: it is the genesis.'],
    ['chain g0 b1\ntransfer b1 a b 101\nsend b1', 'line 2: a has only 100 in b1.'],
  ])('%j', async (source, message) => {
    const error = await runScenario(source).catch((error) => error)
    expect(error).toBeInstanceOf(ScenarioError)
    expect(error.shortMessage).toContain(message)
  })
})

test('any arrival order of a tree with one highest branch gives the same head and state', async () => {
  const block = fc.record({ back: fc.nat(3), payer: fc.nat(3), isInvalid: fc.nat(6) })
  const trees = fc.array(block, { minLength: 4, maxLength: 10 }).chain((blocks) => {
    const names = blocks.map((_, index) => `g${index + 1}`)
    const order = fc.shuffledSubarray([...names, ...names], { minLength: names.length * 2 })
    return fc.tuple(fc.constant(blocks), order)
  })

  const property = fc.asyncProperty(trees, async ([blocks, order]) => {
    const tree = [{ name: 'g0', height: 0, received: 0, isValid: true }]
    const lines = []
    for (const { back, payer, isInvalid } of blocks) {
      const parent = tree[Math.max(0, tree.length - 1 - back)]
      const name = `g${tree.length}`
      const amount = payer === 0 ? 0 : tree.length
      lines.push(`chain ${parent.name} ${name}`)
      if (amount) lines.push(`transfer ${name} payer${payer} payee ${amount}`)
      if (isInvalid === 3) lines.push(`invalid ${name}`)
      const isValid = parent.isValid && isInvalid !== 3
      tree.push({ name, height: parent.height + 1, received: parent.received + amount, isValid })
    }
    const [best, second] = tree.filter(({ isValid }) => isValid).sort((a, b) => b.height - a.height)
    fc.pre(best.height !== second?.height)

    const play = (names) =>
      runScenario(
        [...lines, `send ${names.join(' ')}`, `balance payee ${100 + best.received}`].join('\n'),
      )
    const inOrder = await play(tree.map(({ name }) => name))
    expect(inOrder.top).toBe(best.name)
    expect(await play(order)).toEqual(inOrder)
  })
  await fc.assert(property, { seed: 3, numRuns: 25 })
})
