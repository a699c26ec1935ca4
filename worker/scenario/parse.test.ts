import { expect, test } from 'vitest'
import { parseScenario } from './parse.ts'

const clean = '# Zoë pays\nchain g0 b1 b2\ntransfer b1 zoë bob 0.5 # half\n\nsend b2 b1\ntop b2\n'
const utf16le = (text) => Buffer.from(text, 'utf16le')

test('reads each verb', () => {
  expect(parseScenario(`${clean}invalid b2\ninvalid b2 GAS\nbalance bob 1\npool 2`)).toEqual([
    { line: 2, verb: 'chain', parent: 'g0', blocks: ['b1', 'b2'] },
    { line: 3, verb: 'transfer', block: 'b1', from: 'zoë', to: 'bob', amount: 5n * 10n ** 17n },
    { line: 5, verb: 'send', blocks: ['b2', 'b1'] },
    { line: 6, verb: 'top', block: 'b2' },
    { line: 7, verb: 'invalid', block: 'b2', fault: 'root' },
    { line: 8, verb: 'invalid', block: 'b2', fault: 'gas' },
    { line: 9, verb: 'balance', account: 'bob', amount: 10n ** 18n },
    { line: 10, verb: 'pool', count: 2 },
  ])
})

test.each(
  Object.entries({
    'UTF-8': Buffer.from(clean),
    'a byte-order mark': Buffer.from(`\ufeff${clean}`),
    'a byte-order mark left in a string': `\ufeff${clean}`,
    'UTF-16LE': utf16le(`\ufeff${clean}`),
    'UTF-16BE': utf16le(`\ufeff${clean}`).swap16(),
    'UTF-16LE with no mark': utf16le(clean),
    'UTF-16BE with no mark': utf16le(clean).swap16(),
    CRLF: clean.replaceAll('\n', '\r\n'),
    CR: clean.replaceAll('\n', '\r'),
    'a final Ctrl-Z': `${clean}\x1a`,
    tabs: clean.replaceAll(' ', '\t'),
    'repeated and no-break spaces': clean.replaceAll(' ', ' \u00a0 ').replaceAll('\n', ' \n  '),
    'capitalised verbs': clean.replace('chain', 'Chain').replace('send', 'SEND'),
    'decomposed letters': clean.normalize('NFD'),
  }),
)('%s reads as a clean file', (_, source) => {
  expect(parseScenario(source)).toEqual(parseScenario(clean))
})

test.each([
  ['\nsned b1', 'line 2: "sned" is not a verb.'],
  ['constructor', 'line 1: "constructor" is not a verb.'],
  ['chain g0', 'line 1: a word is missing. Write: chain PARENT BLOCK...'],
  ['top b1 b2', 'line 1: "b2" is one word too many.'],
  ['send b1,b2', 'line 1: "b1,b2" is not a name'],
  ['balance bob 1,5', 'line 1: "1,5" is not an amount'],
  ['balance bob -1', 'line 1: "-1" is not an amount'],
  ['invalid b1 badly', 'line 1: "badly" is not a way to be invalid.'],
  ['top \x1b[2J', 'line 1: "\\u001b[2J" is not a name'],
  [Buffer.from(clean, 'latin1'), 'line 3: "zo\ufffd" is not UTF-8 or UTF-16 text.'],
])('refuses %j', (source, message) => {
  expect(() => parseScenario(source)).toThrow(message)
})
