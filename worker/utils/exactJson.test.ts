import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InexactNumber, JsonTooLargeError, parseExactJson } from './exactJson.ts'

const parse = (text) => parseExactJson(text).value

test.each([
  ['9007199254740991', 9007199254740991],
  ['9007199254740992', 9007199254740992n],
  ['1000000000000000001', 1000000000000000001n],
  ['-1000000000000000001', -1000000000000000001n],
  ['1000000000000000001.0', 1000000000000000001n],
  ['1e23', 10n ** 23n],
  ['1.5E3', 1500],
  ['0.30000000000000004', 0.1 + 0.2],
  ['"a\\"1000000000000000001\\\\"', 'a"1000000000000000001\\'],
  ...['1.00000000000000000001', '9007199254740993.5', '1e999', '1e-999'].map((text) => [
    text,
    new InexactNumber(text),
  ]),
])('%s is read exactly, wherever it stands', (text, value) => {
  expect(parse(text)).toStrictEqual(value)
  expect(parse(`{"a":[0,${text}],"b":${text}}`)).toStrictEqual({ a: [0, value], b: value })
})

test('it takes what JSON.parse takes, and nothing else', () => {
  const pieces = [...'[]{},:"\\-.e0 ', '"a"', '1000000000000000001', '1e30', 'null']
  const attempt = (read, text) => {
    try {
      const toDouble = (_, one) => (typeof one === 'bigint' ? Number(one) : one)
      return JSON.stringify(read(text), (key, one) => toDouble(key, one?.text ? +one.text : one))
    } catch (error) {
      return error.name
    }
  }
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(''))
  const property = fc.property(fc.oneof(texts, fc.json()), (text) => {
    expect(attempt(parse, text)).toBe(attempt(JSON.parse, text))
  })
  fc.assert(property, { seed: 1, numRuns: 5000 })
})

test('too many values are refused before any is built', () => {
  expect(() => parseExactJson('[[],[],[]]', 5)).toThrow(JsonTooLargeError)
})
