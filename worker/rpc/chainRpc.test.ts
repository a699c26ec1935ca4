import { readFileSync } from 'node:fs'
import { createBlockHeaderFromRPC } from '@ethereumjs/block'
import { Common, Mainnet } from '@ethereumjs/common'
import { BrowserProvider, ContractFactory, Wallet } from 'ethers'
import { toHex } from 'viem'
import { expect, test } from 'vitest'
import { alice, bob, openTestChain } from '../../e2e/support/chain.ts'
import { compileFile } from '../../e2e/support/solidity.ts'

const { Workbench } = compileFile('e2e/contracts/Workbench.sol')
const { rpc, handler } = await openTestChain()

const manual = readFileSync(new URL('../../docs/chains.md', import.meta.url), 'utf8')
/** The methods in the manual's table. Those of the network come after it. */
const methods = [
  ...manual
    .split('## Methods')[1]
    .split('\n\n')[1]
    .matchAll(/`([a-z0-9]+_\w+)`/g),
].map(([, name]) => name)

test.each([
  ['eth_getBalance', [], '"address": it is missing'],
  ['eth_getBalance', ['0x12'], '"address": expected an address'],
  ['eth_getBalance', [alice.address, 'newest'], '"block": expected a block number'],
  ['eth_getBalance', [alice.address, 'latest', 1], 'Too many parameters'],
  ['eth_getBlockByNumber', [-1], '"block"'],
  ['eth_getBlockByNumber', ['latest', 'yes'], '"full": expected true or false'],
  ['eth_getTransactionReceipt', ['0x1234'], '"hash": expected 32 bytes'],
  ['eth_sendRawTransaction', ['0x123'], '"transaction": expected bytes'],
  ['eth_sendRawTransaction', ['0x1234'], '"transaction": invalid transaction'],
  ['eth_sendRawTransaction', ['0x'], '"transaction": invalid transaction'],
  ['eth_call', [[]], '"transaction": expected an object'],
  ['eth_call', [{ value: 1.5 }], '"transaction.value": expected a whole number'],
  ['eth_call', [{ data: '0x00', input: '0x01' }], '"data" and "input" differ'],
  [
    'eth_call',
    [{}, 'latest', { [bob.address]: { code: 7 } }],
    `"stateOverrides.${bob.address}.code"`,
  ],
  ['eth_getLogs', [{ topics: ['0x01'] }], '"filter.topics.0.0": expected 32 bytes'],
  ['eth_feeHistory', ['0x1', 'latest', [50, 10]], '"rewardPercentiles": expected rising'],
  ['eth_signTypedData_v4', [alice.address, '{'], '"typedData": expected an object'],
  ['anvil_setBalance', [alice.address, `0x1${'0'.repeat(64)}`], '"balance"'],
  ['evm_increaseTime', [-5], '"seconds"'],
])('%s %j is -32602 and names the parameter', async (method, params, message) => {
  await expect(handler({ method, params })).rejects.toMatchObject({
    code: -32602,
    message: expect.stringContaining(message),
  })
})

test('an unknown method is -32601, and every method in the manual is known', async () => {
  const isKnown = (method) =>
    handler({ method, params: Array(9).fill(1) }).catch(({ code }) => code !== -32601)
  for (const method of ['eth_nothing', 'constructor']) expect(await isKnown(method)).toBe(false)
  expect(methods.length).toBeGreaterThan(80)
  for (const method of [...methods, 'hardhat_setBalance', 'evm_setAccountNonce'])
    expect([method, await isKnown(method)]).toEqual([method, true])
})

test('a request past a limit is refused, and the limit is named', async () => {
  const cycle = {}
  cycle.self = cycle
  const overLimit = (limit) => ({ code: -32005, message: expect.stringContaining(limit) })
  const bytes = (count) => `0x${'00'.repeat(count)}`
  await expect(rpc('eth_call', { data: bytes(9e6) })).rejects.toMatchObject(overLimit('16777216'))
  await expect(rpc('eth_call', cycle)).rejects.toMatchObject(overLimit('16777216'))
  await expect(rpc('anvil_mine', 1e9)).rejects.toMatchObject(overLimit('100000'))
  const large = { to: bob.address, data: bytes(1.1e6), gas: 16e6 }
  await expect(rpc('eth_sendTransaction', large)).rejects.toMatchObject(overLimit('1048576'))
})

test.each(['cancun', 'prague', 'osaka'])('a %s header rebuilds to its hash', async (hardfork) => {
  const { rpc } = await openTestChain({ hardfork })
  await rpc('eth_sendTransaction', { to: bob.address })
  const common = new Common({ chain: Mainnet, hardfork })
  for (const tag of ['earliest', 'latest']) {
    const block = await rpc('eth_getBlockByNumber', tag)
    expect(toHex(createBlockHeaderFromRPC(block, { common }).hash())).toBe(block.hash)
  }
})

test('ethers deploys, sends, reads events and decodes errors', async () => {
  const provider = new BrowserProvider({ request: handler }, undefined, { cacheTimeout: -1 })
  const wallet = new Wallet(toHex(bob.getHdKey().privateKey), provider)
  const contract = await new ContractFactory(Workbench.abi, Workbench.bytecode, wallet).deploy()
  await (await contract.bump(2)).wait()
  await (await contract.connect(await provider.getSigner(0)).bump(3)).wait()

  const events = await contract.queryFilter('Bumped')
  expect(events.map(({ args }) => [...args])).toEqual([
    [bob.address, 2n, 2n],
    [alice.address, 5n, 3n],
  ])
  await expect(contract.bump.staticCall(101)).rejects.toMatchObject({ revert: { name: 'TooMuch' } })
  provider.destroy()
})
