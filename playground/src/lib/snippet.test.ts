import fc from 'fast-check'
import { expect, test } from 'vitest'
import { literal, withImports } from './snippet.ts'

test('a literal evaluates to its value, whatever text it holds', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }))
  const property = fc.property(fc.array(fc.oneof(text, fc.bigInt(), fc.boolean())), (value) => {
    expect(new Function(`return ${literal(value)}`)()).toEqual(value)
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('only code counts towards the imports', () => {
  const [imports] = withImports("sendYarTx('parseAbi') // dispatchGet").split('\n\n')
  expect(imports).toBe("import { sendYarTx } from 'crossyard'")
})
