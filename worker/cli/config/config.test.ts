import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { tempFolder } from '../../../e2e/support/tempFolder.ts'
import { parseConfig } from './config.ts'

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

describe("today's tesseract", () => {
  const today = sample('today')
  const withRelayer = (lines, text = sample('v1')) =>
    read(text.replace(/\[relayer\].*?\n\n/s, `[relayer]\n${lines}\n\n`))

  test('a chain needs only its type and URLs', () => {
    const { chains, ignored, notices } = read(today)
    expect(chains).toMatchObject([
      { key: 'sepolia', name: undefined, signer: `0x${key}`, contracts: {} },
      { key: 'watched', signer: undefined },
      { key: 'blank', signer: undefined, contracts: { ismpHost: host } },
    ])
    expect(notices.filter((one) => one.includes('no ISMP transaction'))).toEqual([
      expect.stringMatching(/^watched\.signer/),
      expect.stringMatching(/^blank\.signer/),
    ])
    expect(ignored).toEqual([
      ...['hyperbridge.signer', 'hyperbridge.consensus', 'relayer.unprofitable_retry_frequency'],
      ...['relayer.deliver_failed', 'relayer.maximum_update_intervals', 'sepolia.poll_interval'],
      ...['sepolia.gas_price_buffer', 'sepolia.transport', 'sepolia.consensus', 'para'],
    ])
  })

  test.each([
    ['that deploy wrote', `${sample('v1')}\n[deployment]\nchain_ids = []`, '', 100, undefined],
    ['that deploy wrote, less a signer', `${today}\n[deployment]`, '', 100, undefined],
    ['of any age', sample('v1'), '', 100, /read as 100%.*\(1%\).*set minimum_profit_unit/],
    ['of today', today, '', 1, /read as 100 basis points \(1%\).*set minimum_profit_unit/],
    ['in percent', today, 'minimum_profit_unit = "percent"', 100, undefined],
    ['in basis points', sample('v1'), 'minimum_profit_unit = "basis_points"', 1, undefined],
  ])('the margin of a file %s', (_, text, unit, margin, notice) => {
    const { relayer, notices } = withRelayer(`minimum_profit_percentage = 100\n${unit}`, text)
    expect(relayer.terms.margin).toBe(margin)
    expect(notices.find((one) => one.includes('profit'))).toEqual(
      notice && expect.stringMatching(notice),
    )
  })

  test.each(['POLKADOT-2100', 'KUSAMA-2000', 'SUBSTRATE-abcd', 'RELAY-PAS0-1000', 'EVM-1'])(
    '%s alone in delivery_endpoints is named, and does not mean all',
    (endpoint) => {
      const { relayer, notices } = withRelayer(`delivery_endpoints = ["${endpoint}"]`)
      expect(relayer.terms.deliveryEndpoints).toEqual([expect.any(Number)])
      expect(notices).toEqual([expect.stringContaining(`${endpoint} is not one of`)])
    },
  )

  test('a module id without 0x is hex', () => {
    const { relayer } = withRelayer('module_filter = ["69736D702D617374", "ismp-ast"]')
    expect(relayer.terms.moduleFilter).toEqual(Array(2).fill('0x69736d702d617374'))
  })

  test('a signer may be the path of a file', () => {
    const file = join(tempFolder(), 'key')
    expect(faultsOf(today, { RELAYER_KEY: file })).toEqual([
      expect.stringMatching(/^sepolia\.signer: .*the path of a file/),
    ])
    writeFileSync(file, `0x${key}\r\n`)
    expect(read(today, { RELAYER_KEY: file }).chains[0].signer).toBe(`0x${key}`)
  })

  test("with no signer on any chain, the hub's is the relayer's", () => {
    const text = today.replace(/signer = "\$.*/, '').replace('signer = ""', `signer = "${key}"`)
    expect(read(text).hub.admin).toBe(`0x${key}`)
  })
})

test('a file that is too large is refused', () => {
  expect(faultsOf('#'.repeat(2 ** 20 + 1))).toEqual(['expected a file of up to 1 MiB'])
  const tables = Array.from({ length: 257 }, (_, index) => `[c${index}]\n`)
  expect(faultsOf(tables.join(''))).toEqual(['expected up to 256 chains'])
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
      "a.signer: expected a private key of 64 hex digits, the path of a file that holds one, or "\${VARIABLE}", in quotes",
      "a.ismp_host: expected an address in quotes, with a valid checksum",
      "a.finality_depth: expected a whole number, 0 or more",
      "b.type: missing; expected one of "evm", "ethereum_sepolia", "arbitrum", "optimism", "base", "bsc"",
      "b.state_machine: expected a chain that no other table has",
      "b.rpc_url: expected the environment variable UNSET to be set",
      "b.signer: expected a private key of 64 hex digits, the path of a file that holds one, or "\${VARIABLE}", in quotes",
      "hyperbridge.rpc_ws: missing; expected a hub's URL, or else validator_secret to host one",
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
