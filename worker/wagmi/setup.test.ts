import { createPublicClient, custom, parseAbi, verifyMessage, verifyTypedData } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { createConfig } from 'wagmi'
import * as wagmi from 'wagmi/actions'
import { wagmiDevnet } from './node.ts'

const opened = []
afterAll(() => Promise.all(opened.map((devnet) => devnet.close())))

function open(options) {
  const setup = wagmiDevnet(options)
  const { chains, transports, connectors, devnet } = setup
  opened.push(devnet)
  return { ...setup, config: createConfig({ chains, transports, connectors }) }
}

function memoryStorage(items = new Map()) {
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
  }
}

const { config, devnet, wallet } = open()
const { alpha, beta, gamma } = devnet.chains
const [alice, bob] = devnet.accounts.map(({ address }) => address)
await wagmi.connect(config, { connector: config.connectors[0] })

test('it signs messages and typed data as the selected account', async () => {
  await config.connectors[0].selectAccount(bob.toLowerCase())
  expect(wagmi.getConnection(config).address).toBe(bob)

  const signature = await wagmi.signMessage(config, { message: 'hi' })
  expect(await verifyMessage({ address: bob, message: 'hi', signature })).toBe(true)
  const typedData = {
    domain: { name: 'Test', chainId: alpha.id },
    types: { Note: [{ name: 'amount', type: 'uint256' }] },
    primaryType: 'Note',
    message: { amount: 2n ** 200n },
  }
  const signed = { signature: await wagmi.signTypedData(config, typedData) }
  expect(await verifyTypedData({ address: bob, ...typedData, ...signed })).toBe(true)

  await wallet.selectAccount(alice)
  await expect(wallet.selectAccount(alpha.contracts.feeToken.address)).rejects.toThrow(
    'devnet.accounts',
  )
  expect(wagmi.getConnection(config).address).toBe(alice)
})

test('writes between switches each land on their own chain, with nothing awaited', async () => {
  const order = [beta, alpha, gamma, beta]
  const hashes = await Promise.all(
    order.map(({ id }) => {
      void wagmi.switchChain(config, { chainId: id })
      return wagmi.sendTransaction(config, { to: bob, value: BigInt(id) })
    }),
  )
  for (const [index, { id }] of order.entries())
    expect(await devnet.client(id).getTransaction({ hash: hashes[index] })).toMatchObject({
      chainId: id,
      value: BigInt(id),
    })
})

test('a wallet client that switches chain itself sends there, as with an extension', async () => {
  await wagmi.switchChain(config, { chainId: alpha.id })
  const client = await wagmi.getWalletClient(config)
  await client.switchChain(gamma)
  const hash = await client.sendTransaction({ chain: gamma, to: bob })
  expect(await devnet.client(gamma.id).getTransaction({ hash })).toMatchObject({ hash })
  await wagmi.switchChain(config, { chainId: alpha.id })
  expect(await client.getChainId()).toBe(alpha.id)
})

test('wagmi hears of a connection that the page asks the wallet for', async () => {
  await wagmi.disconnect(config)
  await wallet.request({ method: 'eth_requestAccounts' })
  await expect.poll(() => wagmi.getConnection(config).address, { timeout: 5000 }).toBe(alice)
})

test('an unknown chain is refused with 4902, and the wallet stays where it was', async () => {
  const { chainId } = wagmi.getConnection(config)
  await expect(wagmi.switchChain(config, { chainId: 1 })).rejects.toMatchObject({ code: 4902 })
  for (const method of ['wallet_switchEthereumChain', 'wallet_addEthereumChain'])
    await expect(wallet.request({ method, params: [{ chainId: '0x1' }] })).rejects.toMatchObject({
      code: 4902,
    })
  expect(wagmi.getConnection(config).chainId).toBe(chainId)
})

test('a transaction that names another chain is refused', async () => {
  const params = [{ from: alice, to: bob, chainId: '0x7aaa' }]
  await expect(
    wallet.forChain(alpha.id).request({ method: 'eth_sendTransaction', params }),
  ).rejects.toThrow('is for chain 31402')
})

test('a custom error keeps its name through the wallet', async () => {
  const abi = parseAbi([
    'function mint(address, uint256)',
    'error OwnableUnauthorizedAccount(address)',
  ])
  const mint = { ...alpha.contracts.feeToken, abi, functionName: 'mint', args: [bob, 1n] }
  await expect(wagmi.writeContract(config, mint)).rejects.toThrow('OwnableUnauthorizedAccount')
})

test('subscriptions reach the page through the wallet', async () => {
  await wagmi.switchChain(config, { chainId: beta.id })
  const subscription = await wallet.request({ method: 'eth_subscribe', params: ['newHeads'] })
  const heard = new Promise((resolve) => wallet.on('message', resolve))
  await createPublicClient({ transport: custom(wallet) }).request({ method: 'evm_mine' })
  expect((await heard).data.subscription).toBe(subscription)
})

test('a wallet held to a chain hears that chain’s subscriptions alone', async () => {
  await wagmi.switchChain(config, { chainId: alpha.id })
  const held = wallet.forChain(gamma.id)
  const hashes = []
  held.on('message', ({ data }) => hashes.push(data.result.hash))
  for (const provider of [wallet, held]) {
    await provider.request({ method: 'eth_subscribe', params: ['newHeads'] })
    await provider.request({ method: 'evm_mine' })
  }
  expect(hashes).toEqual([(await devnet.client(gamma.id).getBlock()).hash])
})

test('the wallet says once that its devnet has closed', async () => {
  const page = open()
  const codes = []
  page.wallet.on('disconnect', ({ code }) => codes.push(code))
  await page.devnet.close()
  expect(codes).toEqual([4900])
})

test('it remembers chain, account and disconnection, with no help from the devnet', async () => {
  const storage = memoryStorage()
  // Any call to this devnet would fail.
  const reload = async () => {
    const page = open({ storage })
    await page.devnet.close()
    await wagmi.reconnect(page.config)
    return page
  }
  const first = await reload()
  expect(wagmi.getConnection(first.config).status).toBe('disconnected')
  await expect(first.wallet.request({ method: 'personal_sign' })).rejects.toMatchObject({
    code: 4100,
  })
  await wagmi.connect(first.config, { connector: first.config.connectors[0], chainId: gamma.id })
  await first.wallet.selectAccount(bob)

  const second = await reload()
  expect(wagmi.getConnection(second.config)).toMatchObject({ address: bob, chainId: gamma.id })
  await wagmi.disconnect(second.config)
  expect(wagmi.getConnection((await reload()).config).status).toBe('disconnected')
})

test.each(['{', 'null', '{"chainId":"x"}', '{"isConnected":true,"chainId":5,"account":"0x1"}'])(
  'it starts afresh from the stored text %s, and goes on when storage is full',
  async (text) => {
    const setItem = () => {
      throw new Error('QuotaExceededError')
    }
    const { config } = open({ storage: { getItem: () => text, setItem } })
    const { accounts, chainId } = await wagmi.connect(config, { connector: config.connectors[0] })
    expect([accounts[0], chainId]).toEqual([alice, alpha.id])
  },
)
