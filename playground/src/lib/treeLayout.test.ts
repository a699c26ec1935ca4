import fc from 'fast-check'
import { expect, test } from 'vitest'
import { assignLanes } from './treeLayout.ts'

const node = (id, parent, column) => ({ id, parent, column, isMain: id.startsWith('m') })

test('a branch keeps its lane, and a later one may use it again', () => {
  const main = [0, 1, 2, 3, 4].map((column) => node(`m${column}`, `m${column - 1}`, column))
  const sides = [node('a1', 'm0', 1), node('a2', 'a1', 2), node('b2', 'm1', 2), node('c4', 'm3', 4)]
  const lanes = Object.fromEntries(
    assignLanes([...sides, ...main]).map((one) => [one.id, one.lane]),
  )
  expect(lanes).toEqual({ m0: 0, m1: 0, m2: 0, m3: 0, m4: 0, a1: 1, a2: 1, b2: 2, c4: 1 })
})

test('no two blocks share a cell', () => {
  const property = fc.property(fc.array(fc.nat(), { maxLength: 40 }), (picks) => {
    const nodes = [node('m0', undefined, 0)]
    for (const [index, pick] of picks.entries()) {
      const parent = nodes[pick % nodes.length]
      nodes.push(node(`s${index}`, parent.id, parent.column + 1))
    }
    const cells = assignLanes(nodes).map(({ column, lane }) => `${column}/${lane}`)
    expect(new Set(cells).size).toBe(nodes.length)
  })
  fc.assert(property, { seed: 1 })
})
