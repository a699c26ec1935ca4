import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fuzzing } from '../../../e2e/support/fuzz.ts'
import { ConfigError, parseConfig } from './config.ts'

const key = `${'c0ffee'.repeat(10)}1234`
const environment = { API_KEY: 's3cr3t-ap1' }
const sample = (name) => readFileSync(new URL(`samples/${name}.toml`, import.meta.url), 'utf8')

test('a damaged file is read or refused, and no secret is shown either way', () => {
  const texts = ['early2024', 'v1', 'consensus', 'today'].map((name) =>
    sample(name).replaceAll(`\${RELAYER_KEY}`, key),
  )
  const tokens = [
    '"',
    '[',
    ']',
    '=',
    '\n',
    '.',
    '{',
    '#',
    '\0',
    '-1',
    '1e999',
    'nan',
    '1979-05-27',
    '[[a]]',
    '__proto__',
    '[]',
    '{}',
    '""',
    '9'.repeat(400),
    '['.repeat(20_000),
    '{a='.repeat(20_000),
    'a.'.repeat(20_000),
    `${'['.repeat(900)}${']'.repeat(900)}`,
    '["POLKADOT-2100", { Ethereum = 1 }]',
  ]
  const piece = fc.oneof(fc.constantFrom(...tokens), fc.string({ unit: 'binary', maxLength: 4 }))
  const edit = fc.tuple(fc.boolean(), fc.nat(), fc.nat(12), piece)
  const outcomes = new Set()

  const property = fc.property(
    fc.constantFrom(...texts),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (original, edits) => {
      let text = original
      for (const [isValue, place, length, inserted] of edits) {
        const values = [...text.matchAll(/(?<== ).*/g)]
        const value = isValue ? values[place % values.length] : undefined
        const at = value?.index ?? place % text.length
        text = text.slice(0, at) + inserted + text.slice(at + (value?.[0].length ?? length))
      }
      let shown
      try {
        const { ignored, notices } = parseConfig('relayer.toml', Buffer.from(text), environment)
        shown = [ignored, notices].join()
        outcomes.add('read')
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError)
        for (const fault of error.faults)
          expect(fault).toMatch(/expected|^line \d+, column \d+: \w/)
        outcomes.add(error.faults[0].startsWith('line') ? 'not TOML' : 'refused')
        shown = error.message
      }
      expect(shown).not.toMatch(/(c0ffee){4}|s3cr3t/)
    },
  )
  fc.assert(property, fuzzing(1500))
  expect(outcomes.size).toBe(3)
})
