import { expect, test } from 'vitest'
import { isModuleChain } from '../clients/chain.ts'
import { parseStateMachineId, toChainId, toStateMachineId } from './stateMachine.ts'

test.each([
  ['EVM-4294967295', { type: 'evm', id: 2 ** 32 - 1 }],
  ['POLKADOT-3367', { type: 'polkadot', id: 3367 }],
  ['KUSAMA-0', { type: 'kusama', id: 0 }],
  ['SUBSTRATE-1234', { type: 'substrate', id: '1234' }],
  ['TNDRMINT-atom', { type: 'tndrmint', id: 'atom' }],
])('%s reads and writes', (text, parsed) => {
  expect(parseStateMachineId(text)).toEqual(parsed)
  expect(toStateMachineId(parsed)).toBe(text)
  expect(toStateMachineId(toChainId(text))).toBe(text)
  expect(isModuleChain(toChainId(text))).toBe(parsed.type !== 'evm')
})

test.each(['', 'EVM-', 'EVM-01', 'evm-1', 'EVM-4294967296', 'EVM-1\n', 'SUBSTRATE-abc', 'ETH-1'])(
  '%j is not an id',
  (text) => expect(parseStateMachineId(text)).toBeUndefined(),
)

test('a chain id must fit 32 bits', () => {
  expect(toStateMachineId(8453)).toBe('EVM-8453')
  expect(toStateMachineId({ id: 8453, name: 'Base' })).toBe('EVM-8453')
  expect(() => toStateMachineId(2 ** 32)).toThrow('32-bit')
})
