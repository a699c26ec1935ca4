import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ConfigError, parseConfig } from './config.ts'

const key = `${'c0ffee'.repeat(10)}1234`
const host = '0x2EdB74C269948b60ec1000040E104cef0eABaae8'
const environment = { RELAYER_KEY: `0x${key}`, API_KEY: 's3cr3t-ap1' }
const sample = (name) => readFileSync(new URL(`samples/${name}.toml`, import.meta.url), 'utf8')
const read = (text, variables = environment) =>
  parseConfig('relayer.toml', Buffer.from(text), variables)

function faultsOf(text, variables = environment) {
  try {
    read(text, variables)
  } catch (error) {
    return error.faults
  }
  return []
}

describe("tesseract's spellings", () => {
  test('early 2024', () => {
    const { chains, hub, relayer, ignored } = read(sample('early2024'))
    expect(chains).toMatchObject([
      { key: 'arbitrum', name: 'Arbitrum', signer: `0x${key}`, queryBatchSize: 500n },
      { key: 'bsc', name: 'Bsc', contracts: { ismpHost: host, ismpHandler: expect.any(String) } },
    ])
    expect(chains[0].urls.map(String)).toEqual(['http://127.0.0.1:8545/'])
    expect(String(hub.url)).toBe('http://127.0.0.1:9944/hub')
    expect(relayer.terms).toMatchObject({
      margin: 10,
      moduleFilter: [host.toLowerCase()],
      deliveryEndpoints: ['Arbitrum', 'Bsc'],
      withdrawalFrequency: 3600,
      minimumWithdrawalAmount: 100,
    })
    expect(ignored).toEqual([
      'hyperbridge.chain',
      'hyperbridge.max_rpc_payload_size',
      'arbitrum.consensus_state_id',
      'arbitrum.etherscan_api_key',
    ])
  })

  test("v1, with Crossyard's own keys and a chain that is not an EVM chain", () => {
    const { chains, relayer, ignored } = read(sample('v1'))
    expect(chains).toMatchObject([
      { name: 421614, finalityDepth: 20, coinPrice: 3000.5, mineWhenIdle: false },
      { name: 31337, finalityDepth: 12, coinPrice: 1, mineWhenIdle: true },
    ])
    expect(chains[0].urls.map(({ pathname }) => pathname)).toEqual(['/v2/s3cr3t-ap1', '/'])
    expect(relayer.terms.deliveryEndpoints).toEqual([421614])
    expect(ignored).toContain('parachain')
  })

  test("the consensus relayer's file", () => {
    const { hub, ignored } = read(sample('consensus'))
    expect(String(hub.url)).toBe('http://127.0.0.1:9944/hub')
    expect(ignored).toEqual(expect.arrayContaining(['hyperbridge.grandpa.slot_duration', 'solo']))
  })
})

test('every fault is reported at once, with its key and what was expected', () => {
  const text = `
    [relayer]
    minimum_profit_percentage = -1
    delivery_endpoints = ["Bsc"]
    [yar_relayer]
    [a]
    type = "evm"
    state_machine = "EVM-1"
    rpc_urls = "http://127.0.0.1"
    signer = 0x${key}
    ismp_host = "${host.replace('E', 'e')}"
    finality_depth = 1.5
    [b]
    state_machine = "EVM-1"
    rpc_url = "http://127.0.0.1/\${UNSET}"
    signer = "${'f'.repeat(64)}"`
  expect(faultsOf(text)).toMatchInlineSnapshot(`
    [
      "a.rpc_urls: expected a list of http or https URLs",
      "a.signer: expected a private key of 64 hex digits, or "\${VARIABLE}", in quotes",
      "a.ismp_host: expected an address in quotes, with a valid checksum",
      "a.finality_depth: expected a whole number, 0 or more",
      "b.type: missing; expected one of "evm", "ethereum_sepolia", "arbitrum", "optimism", "base", "bsc"",
      "b.state_machine: expected a chain that no other table has",
      "b.rpc_url: expected the environment variable UNSET to be set",
      "b.signer: expected a private key of 64 hex digits, or "\${VARIABLE}", in quotes",
      "b.ismp_host: missing; expected an address in quotes, with a valid checksum",
      "relayer.delivery_endpoints: expected a chain whose state_machine is Bsc",
      "relayer.minimum_profit_percentage: expected a number, 0 or more",
      "yar_relayer: expected a chain with a yar_hub address",
      "yar_relayer.signer: missing; expected a private key of 64 hex digits, or "\${VARIABLE}", in quotes",
    ]
  `)
})

test('a file that is not TOML is refused by line and column, and is not quoted', () => {
  expect(faultsOf(`[a]\nsigner = "${key}\n`)).toEqual([
    'line 2, column 75: control characters are not allowed in strings',
  ])
})

test('what only looks right is named', () => {
  const v1 = sample('v1')
  expect(faultsOf(v1.replace('rpc_ws = ', 'rpc_ws =\u00a0'))).toEqual([
    'line 3, column 9: invalid value (at U+00A0)',
  ])
  expect(faultsOf(v1.replace('= 20', '= "20"'))).toEqual([
    'arbitrum.finality_depth: expected a whole number, 0 or more, without quotes',
  ])
  expect(faultsOf(`\`\`\`toml\n${v1}`)[0]).toMatch(/^line 1, .*a Markdown fence/)
  expect(faultsOf(v1.replaceAll('\n', '\r'))[0]).toMatch(/^line 1, .*CR alone/)
  expect(faultsOf('')[0]).toMatch(/^it has no chain/)
})

test("a chain's type may be in capitals", () => {
  expect(read(sample('v1').replaceAll('"evm"', '"EVM"'))).toEqual(read(sample('v1')))
})

test('a key that was pasted as a name is not shown', () => {
  expect(read(`${key} = 1\n${sample('v1')}`).ignored[0]).toBe('(a name that may be secret)')
})

test.each([
  ['a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])('a file with CRLF and %s reads the same', (_, encode) => {
  const saved = encode(sample('v1').replaceAll('\n', '\r\n'))
  expect(parseConfig('relayer.toml', saved, environment)).toEqual(read(sample('v1')))
})

test('a damaged file is read or refused, and no secret is shown either way', () => {
  const texts = ['early2024', 'v1', 'consensus'].map((name) =>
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
        shown = read(text).ignored.join()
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
  fc.assert(property, { seed: 7, numRuns: 1500 })
  expect(outcomes.size).toBe(3)
})
