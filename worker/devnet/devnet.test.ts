import { createTestClient, erc20Abi, parseEther, parseTransaction } from 'viem'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { faultyStore, openOn, walletOf } from '../../e2e/support/devnet.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { createDevnet } from './node.ts'

const bob = '0x00000000000000000000000000000000000b0b00'
const hour = 3600n

describe('the default network', () => {
  let devnet
  let chains
  beforeAll(async () => {
    devnet = await createDevnet()
    chains = Object.values(devnet.chains)
  })
  afterAll(() => devnet.close())

  const anvil = (chain) =>
    createTestClient({ mode: 'anvil', chain, transport: devnet.transport(chain.id) })

  test('has code at every contract address, and funded accounts at nonce 0', async () => {
    const { address } = devnet.accounts[9]
    for (const chain of chains) {
      const client = devnet.client(chain.id)
      for (const [name, contract] of Object.entries(chain.contracts))
        expect(await client.getCode(contract), `${name} on ${chain.name}`).toMatch(/^0x.+/)
      expect(await client.getTransactionCount({ address })).toBe(0)
      expect(await client.getBalance({ address })).toBe(parseEther('10000'))

      const token = { ...chain.contracts.feeToken, abi: erc20Abi }
      const contracts = [{ ...token, functionName: 'balanceOf', args: [address] }]
      const [tokens] = await client.multicall({ contracts, allowFailure: false })
      expect(tokens).toBeGreaterThan(parseEther('100000'))
    }
  })

  test('a revert restores the clock and blocks of every chain, and uses up later snapshots', async () => {
    const start = await devnet.now()
    await devnet.increaseTime(3600)
    const id = await devnet.snapshot()
    await walletOf(devnet, chains[0]).sendTransaction({ to: bob, value: 1n })
    await devnet.increaseTime(24n * hour)
    const later = await anvil(chains[1]).snapshot()

    await devnet.revert(id)
    for (const chain of chains) {
      await anvil(chain).mine({ blocks: 1 })
      const { number, timestamp } = await devnet.client(chain.id).getBlock()
      expect([number, (timestamp - start) / hour]).toEqual([1n, 1n])
    }
    expect(await devnet.client(chains[0].id).getBalance({ address: bob })).toBe(0n)
    await expect(devnet.revert(id)).rejects.toMatchObject({ name: 'UnknownSnapshotError' })
    const provider = devnet.provider(chains[0].id)
    expect(await provider.request({ method: 'evm_revert', params: [later] })).toBe(false)
  })

  test('a send that waits for a block does not hold up a revert', async () => {
    const [chain] = chains
    const wallet = walletOf(devnet, chain)
    const request = await wallet.prepareTransactionRequest({ to: bob, value: 5n })
    const serializedTransaction = await wallet.signTransaction(request)
    const id = await devnet.snapshot()
    await anvil(chain).setAutomine(false)

    const waiting = wallet.sendRawTransactionSync({ serializedTransaction }).catch((error) => error)
    const { nonce } = parseTransaction(serializedTransaction)
    const pending = { address: wallet.account.address, blockTag: 'pending' }
    await expect.poll(() => devnet.client(chain.id).getTransactionCount(pending)).toBe(nonce + 1)
    await devnet.revert(id)

    await anvil(chain).setAutomine(true)
    expect((await waiting).details).toContain('dropped')
  })

  test("viem's test client deals tokens, and resets the network unless it asks for a fork", async () => {
    const { alpha } = devnet.chains
    const client = anvil(alpha)
    const token = alpha.contracts.feeToken.address
    const [owner, spender] = devnet.accounts.map(({ address }) => address)
    const read = (functionName, ...args) =>
      devnet.client(alpha.id).readContract({ address: token, abi: erc20Abi, functionName, args })

    await client.dealErc20({ address: owner, token, amount: 7n })
    await client.setErc20Allowance({ owner, spender, token, amount: 5n })
    expect([await read('balanceOf', owner), await read('allowance', owner, spender)]).toEqual([
      7n,
      5n,
    ])
    const noToken = client.dealErc20({ address: owner, token: spender, amount: 0n })
    await expect(noToken).rejects.toThrow('No storage slot')

    await expect(client.reset({ jsonRpcUrl: 'http://localhost' })).rejects.toThrow('cannot fork')
    await client.reset()
    expect(await read('allowance', owner, spender)).toBe(0n)
  })

  test('a subscription outlives a reset', async () => {
    const provider = devnet.provider(chains[0].id)
    const heard = []
    provider.on('message', ({ data }) => heard.push([data.subscription, data.result.number]))
    const id = await provider.request({ method: 'eth_subscribe', params: ['newHeads'] })
    await devnet.reset()
    await anvil(chains[0]).mine({ blocks: 1 })
    await expect.poll(() => heard).toEqual([[id, '0x1']])
    expect(await provider.request({ method: 'eth_unsubscribe', params: [id] })).toBe(true)
  })

  test('names what is wrong with a call', async () => {
    expect(() => devnet.provider(1)).toThrow('no chain with the id 1')
    for (const seconds of [-1, 0.5, '60', 2n ** 64n])
      await expect(devnet.increaseTime(seconds)).rejects.toThrow('Invalid `seconds`')
    await expect(devnet.relayers.step('nobody')).rejects.toThrow('expected one of')
    await expect(devnet.ismp.constructor()).rejects.toThrow('no control "ismp.constructor"')
    await expect(createDevnet({ persist: true })).rejects.toThrow('persist: expected a name')
  })
})

test('takes its own chains, with genesis accounts and contract addresses', async () => {
  const ismpHost = '0x2EdB74C269948b60ec1000040E104cef0eABaae8'
  const accounts = { [bob]: { balance: 5n, nonce: 2, code: '0x00', storage: { '0x1': '0x2a' } } }
  const devnet = await createDevnet({
    chains: { sepolia: { id: 11155111, hardfork: 'cancun', accounts, contracts: { ismpHost } } },
  })
  onTestFinished(() => devnet.close())

  const client = devnet.client(devnet.chains.sepolia.id)
  expect(Object.keys(devnet.chains)).toEqual(['sepolia', 'yar'])
  expect(await client.getChainId()).toBe(11155111)
  expect(await client.getCode({ address: ismpHost })).toBeDefined()
  expect(await client.getProof({ address: bob, storageKeys: ['0x1'] })).toMatchObject({
    balance: 5n,
    nonce: 2,
    storageProof: [{ value: 42n }],
  })
})

test('an idle network writes nothing, even to reopen, and a closed one refuses calls', async () => {
  const store = createMemoryStore()
  await (await openOn(store)).close()

  const written = []
  const devnet = await openOn(faultyStore(store, (batch) => void written.push(...batch.keys())))
  await devnet.settle()
  await devnet.close()
  expect(written).toEqual([])
  await expect(devnet.now()).rejects.toMatchObject({ name: 'DevnetClosedError', code: 4900 })
})
