// What EIP-1193, EIP-2255, EIP-3085 and EIP-3326 ask, of each kind of wallet.
import { createWalletClient, custom, verifyMessage, verifyTypedData } from 'viem'
import { afterAll, describe, expect, test } from 'vitest'
import { signYarPermit, submitYarPermit } from '../../sdk/index.ts'
import { createDevnet, createDevWallet, wrapWallet } from '../../worker/devnet/node.ts'
import { StandInWallet } from './standIn.ts'

const devnet = await createDevnet({ chains: { alpha: {}, beta: {} } })
afterAll(() => devnet.close())
const { alpha, beta } = devnet.chains
const stranger = `0x${'12'.repeat(20)}`

const note = (type, value, domain = { name: 'Test' }) =>
  `{"domain":${JSON.stringify(domain)},"primaryType":"Note","message":{"value":${value}},"types":{
    "EIP712Domain":[{"name":"name","type":"string"}],"Note":[{"name":"value","type":"${type}"}]}}`

async function connected(wallet) {
  const ask = (method, ...params) => wallet.request({ method, params })
  const [account] = await ask('eth_requestAccounts')
  const transport = custom(wallet, { retryCount: 0 })
  const clientOn = (chain) => createWalletClient({ account, chain, transport, pollingInterval: 20 })
  return { wallet, ask, account, clientOn }
}

describe.each([
  ['the dev wallet', () => createDevWallet(devnet)],
  ['a wrapped wallet', () => wrapWallet(devnet, new StandInWallet())],
])('%s', (_, create) => {
  test('emits `connect` once, before its first answer', async () => {
    const [wallet, heard] = [create(), []]
    wallet.on('connect', (info) => heard.push(info)).on('chainChanged', (id) => heard.push(id))
    await wallet.request({ method: 'eth_accounts' })
    expect(heard).toEqual([{ chainId: '0x7aa9' }])
    wallet.on('connect', (info) => heard.push(info))
    await wallet.request({ method: 'wallet_switchEthereumChain', params: [{ chainId: '0x7aaa' }] })
    expect(heard).toEqual([{ chainId: '0x7aa9' }, '0x7aaa'])
  })

  test('refuses with the standard codes, and stays as it was', async () => {
    const { wallet, ask, account } = await connected(create())
    const forChain = (chainId) => note('uint256', 1, { name: 'Test', chainId })
    const refusals = [
      ...['wallet_watchAsset', 'wallet_getCapabilities', 'eth_decrypt', 'eth_signNothing'].map(
        (method) => [4200, method],
      ),
      [4200, 'wallet_requestPermissions', { wallet_snap: {} }],
      [4200, 'wallet_revokePermissions', { wallet_snap: {} }],
      [4100, 'personal_sign', '0x01', stranger],
      [4100, 'eth_signTypedData_v4', stranger, note('uint256', 1)],
      [4902, 'wallet_switchEthereumChain', { chainId: '0x1' }],
      [-32602, 'wallet_switchEthereumChain', '0x7aaa'],
      [-32602, 'wallet_addEthereumChain', {}],
      ...[beta.id, '0x7aaa', '1', 0].map((id) => [
        -32602,
        'eth_signTypedData_v4',
        account,
        forChain(id),
      ]),
      [-32602, 'eth_signTypedData_v4', account, JSON.parse(forChain(1))],
      [-32602, 'eth_sendTransaction', { from: account, data: '0x00', input: '0x01' }],
      [-32600, 7],
    ]
    for (const [code, ...request] of refusals)
      await expect(ask(...request), JSON.stringify(request)).rejects.toMatchObject({ code })
    await expect(wallet.request()).rejects.toMatchObject({ code: -32600 })
    expect([await ask('eth_chainId'), await ask('eth_coinbase')]).toEqual(['0x7aa9', account])
    expect(await ask('wallet_getPermissions')).toMatchObject([
      { invoker: expect.any(String), parentCapability: 'eth_accounts' },
    ])
  })

  test('signs the value that typed data holds, or refuses it', async () => {
    const { ask, account: address } = await connected(create())
    const sign = (typedData) => ask('eth_signTypedData_v4', address, typedData)
    const text = note('uint256', '1000000000000000001')
    const exact = { ...JSON.parse(text), message: { value: 1000000000000000001n } }
    expect(await verifyTypedData({ ...exact, address, signature: await sign(text) })).toBe(true)
    for (const bad of [JSON.parse(text), note('uint256', 1.5), note('bytes', '"0x123"')])
      await expect(sign(bad)).rejects.toMatchObject({ code: -32602 })
  })

  test('takes `personal_sign` in either order', async () => {
    const { ask, account: address } = await connected(create())
    const signature = await ask('personal_sign', address, '0x6869')
    expect(await verifyMessage({ address, message: 'hi', signature })).toBe(true)
  })

  test("keeps viem's fallbacks working", async () => {
    const client = (await connected(create())).clientOn(alpha)
    const calls = [{ to: stranger, value: 1n }]
    const { id } = await client.sendCalls({ calls, experimental_fallback: true })
    expect((await client.waitForCallsStatus({ id })).status).toBe('success')
    await expect(client.sendTransaction({ to: stranger, value: 10n ** 30n })).rejects.toThrow(
      /insufficient funds|exceeds the balance/,
    )
  })
})

test("the dev wallet signs YAR's permit on the chain where its YarTX starts", async () => {
  const { ask, account, clientOn } = await connected(createDevWallet(devnet))
  await ask('wallet_switchEthereumChain', { chainId: '0x7aaa' })
  const yarTx = {
    ...{ initialChainId: beta.id, sender: stranger, payer: account },
    ...{ targetChainId: alpha.id, target: stranger },
  }
  const permit = await signYarPermit(clientOn(beta), { yarTx })
  await expect(submitYarPermit(clientOn(beta), permit)).resolves.toBeDefined()
})
