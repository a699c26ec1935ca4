import { toEventSelector, toFunctionSelector } from 'viem'
import { describe, expect, test } from 'vitest'
import { yarHubAbi, yarRequestAbi, yarResponseAbi } from './abis.ts'
import vectors from './vectors/yar.json' with { type: 'json' }
import { buildYarTx, hashYarTx } from './yarTx.ts'

const user = '0x1111111111111111111111111111111111111111'
const target = '0x2222222222222222222222222222222222222222'
const app = '0x3333333333333333333333333333333333333333'
const route = { initialChainId: 1, sender: user, targetChainId: 2, target }

test.each(vectors.ids)('hashes "$name" as the deployed hub does', ({ input, id }) => {
  const fields = Object.entries(input).map(([name, value]) => [
    name,
    value.startsWith('0x') ? value : BigInt(value),
  ])
  expect(hashYarTx(buildYarTx(Object.fromEntries(fields)))).toBe(id)
})

test.each([
  ['YarRequest', yarRequestAbi],
  ['YarResponse', yarResponseAbi],
  ['YarHub', yarHubAbi],
])('%s has every deployed selector and event', (name, abi) => {
  const ours = [
    ...abi.filter(({ type }) => type === 'function').map(toFunctionSelector),
    ...abi.filter(({ type }) => type === 'event').map(toEventSelector),
  ]
  expect(ours).toEqual(expect.arrayContaining(Object.values(vectors.selectors[name])))
})

describe('buildYarTx', () => {
  test('fills in the defaults', () => {
    expect(buildYarTx(route)).toEqual({
      initialChainId: 1n,
      sender: user,
      payer: user,
      targetChainId: 2n,
      target,
      value: 0n,
      data: '0x',
      _nonce: 0n,
    })
  })

  test('maps the earlier field names', () => {
    expect(buildYarTx({ ...route, app, depositToYarAmount: 5n })).toEqual(
      buildYarTx({ ...route, sender: app, payer: user }),
    )
  })

  test.each([
    ['targetChainId', { targetChainId: 1n }, 'source chain too'],
    ['targetChainId', { targetChainId: 1.5 }, 'expected a chain'],
    ['initialChainId', { initialChainId: undefined }, 'expected a chain'],
    ['target', { target: '0x1234' }, 'expected an address'],
    ['payer', { payer: '0xf39fd6e51aad88F6F4ce6aB8827279cffFb92266' }, 'checksum'],
    ['payer', { payer: user, app }, 'beside `app`'],
    ['value', { value: -1n }, 'negative'],
    ['value', { value: 1 }, 'expected a bigint'],
    ['value', { value: 2n ** 256n }, '256 bits'],
    ['data', { data: '0x123' }, 'whole bytes'],
    ['data', { data: `0x${'00'.repeat(16_385)}` }, 'more than 16384'],
  ])('names a bad %s (case %#)', (argument, change, problem) => {
    expect(() => buildYarTx({ ...route, ...change })).toThrow(
      expect.objectContaining({
        name: 'InvalidArgumentError',
        argument,
        message: expect.stringContaining(problem),
      }),
    )
  })
})
