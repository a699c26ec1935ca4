import { toHex } from 'viem'
import { mnemonicToAccount } from 'viem/accounts'
import { expect, test } from 'vitest'
import { devKeys } from '../../network/accounts.ts'
import { parseConfig } from '../config/config.ts'
import { keyUsesOf, refuseDevKeys } from './devKeys.ts'

// The guard is a pure function: none of these URLs is contacted.
const guard = (key, url) => () => refuseDevKeys([{ name: 'the key', key, urls: [new URL(url)] }])
const ownKey = `0x${'12'.repeat(32)}`

test.each(['http://127.0.0.1:8545', 'http://localhost', 'http://[::1]:1', 'http://127.1.2.3'])(
  'a dev key may be used on %s',
  (url) => {
    expect(guard(devKeys[0], url)).not.toThrow()
  },
)

test.each([
  'https://node.invalid/apikey',
  'http://localhost.invalid',
  'http://127.0.0.1.invalid',
  'http://127.0.0.1@node.invalid',
  'http://192.0.2.1',
])('a dev key is refused on %s, and any other key is not', (url) => {
  expect(guard(devKeys[9], url)).toThrow(
    `the key is a public dev key, and ${new URL(url).host} is not`,
  )
  expect(guard(ownKey, url)).not.toThrow()
})

test("Hardhat's twentieth key is public too", () => {
  const account = mnemonicToAccount(`${'test '.repeat(11)}junk`, { addressIndex: 19 })
  expect(guard(toHex(account.getHdKey().privateKey), 'http://node.invalid')).toThrow(
    '--allow-dev-keys',
  )
})

test('every key of a config is held against the nodes that it would be used on', () => {
  const chain = (name, urls) => `[${name}]
    type = "evm"
    rpc_urls = ${JSON.stringify(urls)}
    signer = "${devKeys[1].slice(2).toUpperCase()}"
    ismp_host = "0x${'11'.repeat(20)}"`
  const text = `[hyperbridge]
    validator_secret = "${devKeys[2]}"
    ${chain('near', ['http://127.0.0.1'])}
    ${chain('far', ['http://127.0.0.1', 'http://node.invalid'])}`
  const uses = keyUsesOf(parseConfig('', Buffer.from(text), {}))
  expect(() => refuseDevKeys(uses)).toThrow(/^far\.signer .*\nhyperbridge\.validator_secret .*\n\n/)
})
