import { mnemonicToAccount } from 'viem/accounts'
import { describe, expect, test } from 'vitest'
import { devAccounts } from './accounts.ts'
import { resolveNetworkOptions } from './options.ts'
import { reconcileOptions } from './reconcileOptions.ts'

const address = '0x2EdB74C269948b60ec1000040E104cef0eABaae8'

test('the accounts are those of the public mnemonic', () => {
  const mnemonic = 'test test test test test test test test test test test junk'
  const derived = [...Array(10).keys()].map((addressIndex) =>
    mnemonicToAccount(mnemonic, { addressIndex }),
  )
  expect(devAccounts().map((one) => one.address)).toEqual(derived.map((one) => one.address))
})

test('the default network has four chains', () => {
  const { chains } = resolveNetworkOptions({})
  expect(chains.map(({ key, id, coinPrice }) => [key, id, coinPrice])).toEqual([
    ['alpha', 31401, 3000],
    ['beta', 31402, 600],
    ['gamma', 31403, 150],
    ['yar', 31400, 1],
  ])
})

test('own chains replace the defaults, and the YAR chain stays', () => {
  const { chains } = resolveNetworkOptions({
    chains: { sepolia: { id: 11155111, contracts: { ismpHost: address.toLowerCase() } } },
  })
  expect(chains.map(({ key }) => key)).toEqual(['sepolia', 'yar'])
  expect(chains[0].contracts.ismpHost).toBe(address)
})

test.each([
  [{ ismp: { version: 3 } }, 'ismp.version'],
  [{ persistt: 'x' }, 'persistt: no such option'],
  [{ chains: [{ id: 1 }] }, 'expected chains by key'],
  [{ chains: { mine: {} } }, 'chains.mine.id: required'],
  [{ chains: { mine: { id: 2 ** 32 } } }, 'chains.mine.id'],
  [{ chains: { mine: { id: 31400 } } }, 'chains.yar.id: mine has 31400 too'],
  [{ chains: { alpha: { hardfork: 'london' } } }, 'chains.alpha.hardfork'],
  [{ chains: { alpha: { coinPrice: 0 } } }, 'chains.alpha.coinPrice'],
  [{ chains: { alpha: { accounts: { [address]: { balance: -1n } } } } }, 'balance'],
  [{ chains: { alpha: { contracts: { ismpHost: address.replace('E', 'e') } } } }, 'checksum'],
  [{ chains: { alpha: { contracts: { yarHub: address } } } }, 'contracts.yarHub: expected one of'],
  [{ chains: { alpha: { contracts: { ismpHost: address, feeToken: address } } } }, 'address too'],
])('refuses %o', (options, message) => {
  expect(() => resolveNetworkOptions(options)).toThrow(message)
})

describe('against a stored network', () => {
  const stored = { chains: { alpha: { hardfork: 'cancun' }, mine: { id: 5 } } }

  test('options that are left out keep their stored values', () => {
    expect(reconcileOptions(stored, {})).toEqual(stored)
    expect(reconcileOptions(stored, { chains: { alpha: {}, mine: { id: 5 } } })).toEqual(stored)
  })

  test('options that only steer it may change', () => {
    const given = { ismp: { relayTimeouts: true } }
    expect(reconcileOptions(stored, given)).toEqual({ ...stored, ...given })
  })

  test.each([
    [
      { alpha: { hardfork: 'osaka' }, mine: { id: 5 } },
      'chains.alpha.hardfork: stored as "cancun", now "osaka"',
    ],
    [{ alpha: {} }, 'chains.mine: stored as present, now absent'],
    [{ alpha: {}, beta: {}, mine: { id: 5 } }, 'chains.beta: stored as absent, now present'],
  ])('refuses the chains %o', (chains, message) => {
    expect(() => reconcileOptions(stored, { chains })).toThrow(message)
  })
})
