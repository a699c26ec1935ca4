import { createWalletClient, custom, erc20Abi, parseEther, stringify, verifyMessage } from 'viem'
import { afterAll, beforeEach, expect, test, vi } from 'vitest'
import {
  approveYarTx,
  depositYar,
  dispatchPost,
  sendYarTx,
  signYarPermit,
  waitForMessage,
} from '../../sdk/index.ts'
import { createDevnet, wrapWallet } from '../../worker/devnet/node.ts'
import { walletOf } from '../support/devnet.ts'
import { StandInWallet } from './standIn.ts'

const devnet = await createDevnet()
afterAll(() => devnet.close())
const { alpha, beta } = devnet.chains
const bob = '0x0000000000000000000000000000000000000B0b'
const balanceOf = (address, chain = alpha) => devnet.client(chain.id).getBalance({ address })

let standIn
let wrapped
/** What the wrapped wallet has passed to the devnet's chains. */
let forwarded

const clientOn = (chain) =>
  createWalletClient({
    account: standIn.key.address,
    chain,
    transport: custom(wrapped.forChain(chain.id), { retryCount: 0 }),
    pollingInterval: 20,
  })

beforeEach(async () => {
  standIn = new StandInWallet()
  forwarded = []
  const provider = (id) => ({
    ...devnet.provider(id),
    request(request) {
      forwarded.push(request)
      return devnet.provider(id).request(request)
    },
  })
  wrapped = wrapWallet({ ...devnet, provider }, standIn)
  await wrapped.request({ method: 'eth_requestAccounts' })
})

test('it sends a YarTX and a POST, and is asked for nothing but signatures', async () => {
  const hash = await clientOn(beta).sendTransaction({ data: '0x60016000f3' })
  const receipt = await devnet.client(beta.id).getTransactionReceipt({ hash })
  expect(receipt.from).toBe(standIn.key.address.toLowerCase())

  const messages = [
    await sendYarTx(clientOn(alpha), { targetChain: beta, target: bob, value: 5n }),
    await dispatchPost(clientOn(alpha), {
      targetChain: beta,
      to: receipt.contractAddress,
      body: '0x01',
    }),
  ]
  for (const message of messages)
    expect((await waitForMessage(devnet.clients, { message })).outcome).toBe('delivered')
  expect(new Set(standIn.methods)).toEqual(
    new Set(['eth_accounts', 'eth_requestAccounts', 'eth_signTypedData_v4']),
  )
})

test('the prompt is readable, and binds devnet, chain and nonce outside the domain', async () => {
  await clientOn(beta).sendTransaction({ to: bob, value: parseEther('1.5') })
  const [{ domain, message }] = standIn.signed
  expect(domain).toEqual({ name: 'Crossyard devnet', version: '1' })
  expect(message).toMatchObject({
    summary: `Send 1.5 BETA to ${bob} on Beta, a simulated chain`,
    devnet: await devnet.id(),
    chainId: '31402',
    nonce: '0',
  })
})

test('a signature is good for one transaction, on one chain of one devnet', async () => {
  const snapshot = await devnet.snapshot()
  await clientOn(alpha).sendTransaction({ to: bob, value: 7n })
  const request = forwarded.at(-1)
  const send = (params, provider = devnet.provider(alpha.id)) =>
    provider.request({ method: request.method, params })
  await expect(send(request.params)).rejects.toThrow(/nonce too low|already/i)

  await devnet.revert(snapshot)
  const [transaction, signature] = request.params
  const changes = {
    ...{ from: devnet.accounts[0].address, to: devnet.accounts[1].address, data: '0x00' },
    ...{ value: '0x8', nonce: '0x1', gas: '0xffff' },
    ...{ maxFeePerGas: '0xffffffffff', maxPriorityFeePerGas: '0x7' },
  }
  expect(Object.keys(changes).sort()).toEqual(Object.keys(transaction).sort())
  for (const [field, value] of Object.entries(changes))
    await expect(send([{ ...transaction, [field]: value }, signature]), field).rejects.toThrow(
      'did not sign',
    )
  await expect(send([transaction, `0x${'00'.repeat(65)}`])).rejects.toThrow('did not sign')
  await expect(send(request.params, devnet.provider(beta.id))).rejects.toThrow('did not sign')
  const other = await createDevnet({ chains: { alpha: {} } })
  await expect(send(request.params, other.provider(alpha.id))).rejects.toThrow('did not sign')
  await other.close()

  const before = await balanceOf(bob)
  await send(request.params)
  expect(await balanceOf(bob)).toBe(before + 7n)
})

test('a refusal is error 4001, and uses no nonce', async () => {
  standIn.refusesNext = true
  const request = {
    method: 'eth_sendTransaction',
    params: [{ from: standIn.key.address, to: bob }],
  }
  await expect(wrapped.request(request)).rejects.toMatchObject({ code: 4001 })
  await wrapped.request(request)
  expect(standIn.signed.map(({ message }) => message.nonce)).toEqual(['0'])
})

test('sends made together take one nonce each', async () => {
  await Promise.all(
    [1n, 2n, 3n].map((value) => clientOn(alpha).sendTransaction({ to: bob, value })),
  )
  expect(standIn.signed.map(({ message }) => message.nonce)).toEqual(['0', '1', '2'])
})

test('a call that would revert, or that cannot be described, opens no prompt', async () => {
  const overdraft = { abi: erc20Abi, functionName: 'transfer', args: [bob, 2n ** 200n] }
  await expect(
    clientOn(alpha).writeContract({ address: alpha.contracts.feeToken.address, ...overdraft }),
  ).rejects.toThrow('reverted')
  await expect(
    clientOn(alpha).sendTransaction({ to: bob, accessList: [{ address: bob, storageKeys: [] }] }),
  ).rejects.toThrow('cannot send a transaction with `accessList`')
  await expect(clientOn(alpha).signTransaction({ to: bob })).rejects.toThrow('crossyard serve')
  expect(standIn.signed).toEqual([])
})

test('a permit is refused with advice, and approve(YarTX) does its job', async () => {
  const sender = walletOf(devnet, alpha, devnet.accounts[3])
  const yarTx = {
    ...{ initialChainId: alpha.id, sender: sender.account.address, payer: standIn.key.address },
    ...{ targetChainId: beta.id, target: bob, value: 1n },
  }
  await expect(signYarPermit(clientOn(alpha), { yarTx })).rejects.toThrow('approve(YarTX)')

  await depositYar(clientOn(alpha), { amount: parseEther('1') })
  await approveYarTx(clientOn(alpha), { yarTx })
  const message = await sendYarTx(sender, { yarTx })
  const status = await waitForMessage(devnet.clients, { message })
  expect(status.outcome, stringify(status)).toBe('delivered')
})

test('a wallet that stops answering fails by name, and holds up no later send', async () => {
  const { request } = standIn
  const prompted = new Promise((resolve) => {
    standIn.request = () => new Promise(resolve)
  })
  const send = () => clientOn(alpha).sendTransaction({ to: bob })
  const stuck = send().catch((error) => error.walk())
  await prompted
  standIn.emit('disconnect', Object.assign(new Error('The extension is gone.'), { code: 1011 }))
  expect(await stuck).toMatchObject({ code: 1011 })

  vi.useFakeTimers({ toFake: ['setTimeout'] })
  const accounts = wrapped.request({ method: 'eth_accounts' }).catch(({ name }) => name)
  vi.advanceTimersByTime(10_000).useRealTimers()
  expect(await accounts).toBe('WalletUnresponsiveError')

  standIn.request = request
  expect(await send()).toMatch(/^0x/)
})

test('messages are signed by the wallet itself', async () => {
  const signature = await clientOn(alpha).signMessage({ message: 'hello' })
  expect(await verifyMessage({ address: standIn.key.address, message: 'hello', signature })).toBe(
    true,
  )
})

test('a new address is funded once, on connecting or on a switch of account', async () => {
  await wrapped.request({ method: 'eth_requestAccounts' })
  expect(await balanceOf(standIn.key.address, beta)).toBe(parseEther('10000'))

  const changed = new Promise((resolve) => wrapped.on('accountsChanged', resolve))
  standIn.switchAccount()
  expect(await changed).toEqual([standIn.key.address])
  expect(await balanceOf(standIn.key.address, beta)).toBe(parseEther('10000'))
})

test('its transactions outlast an export and an import', async () => {
  const hash = await clientOn(alpha).sendTransaction({ to: bob, value: 1n })
  const copy = await createDevnet({ from: await devnet.export() })
  const { from } = await copy.client(alpha.id).getTransaction({ hash })
  const trace = await copy
    .provider(alpha.id)
    .request({ method: 'debug_traceTransaction', params: [hash, { tracer: 'callTracer' }] })
  await copy.close()
  expect([from, trace.from]).toEqual(Array(2).fill(standIn.key.address.toLowerCase()))
})
