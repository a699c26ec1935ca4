// The fixture in a page that knows nothing of Crossyard but `window.ethereum`.
import { claimIsmpTimeout, dispatchPost, sendYarTx } from '../../sdk/index.ts'
import { expect, test } from '../../worker/playwright/index.ts'

test.use({ devnetOptions: { chains: { alpha: {}, beta: {} } } })

const bob = '0x0000000000000000000000000000000000000B0b'
const ask = (page, method, ...params) =>
  page.evaluate(
    (request) => window.ethereum.request(request).catch(({ code, data }) => ({ code, data })),
    { method, params },
  )
const failureOf = (assertion) =>
  assertion.then(
    () => 'it passed',
    ({ message }) => message,
  )

test('the test accepts, rejects or holds each prompt', async ({ page, devnet, wallet }) => {
  await page.goto('data:text/html,')
  const { alpha, beta } = devnet.chains
  const transfer = { from: wallet.address, to: bob, value: '0x1' }
  const bobOn = ({ id }) => devnet.client(id).getBalance({ address: bob })
  expect((await ask(page, 'eth_accounts'))[0]).toBe(devnet.accounts[0].address)

  wallet.rejectNextSignature()
  expect(await ask(page, 'eth_sendTransaction', transfer)).toEqual({ code: 4001 })

  const held = wallet.holdNextSignature()
  const sending = ask(page, 'eth_sendTransaction', transfer)
  const prompt = await held
  expect(prompt).toMatchObject({ params: [transfer], chainId: alpha.id })
  expect(await bobOn(alpha)).toBe(0n)
  await wallet.switchChain(beta.id)
  prompt.accept()
  await sending
  expect([await bobOn(alpha), await bobOn(beta)]).toEqual([1n, 0n])

  expect(await ask(page, 'personal_sign', '0x01', wallet.address)).toMatch(/^0x[0-9a-f]{130}$/)
  expect(wallet.signatureRequests.map(({ method }) => method)).toEqual([
    'eth_sendTransaction',
    'eth_sendTransaction',
    'personal_sign',
  ])
  const reverting = { data: '0x60016000fd' }
  expect(await ask(page, 'eth_call', reverting, 'latest')).toEqual({ code: 3, data: '0x00' })
})

test('the page hears `connect`, and a request that is refused opens no prompt', async ({
  page,
  wallet,
}) => {
  await page.goto('data:text/html,')
  const connected = () => new Promise((resolve) => window.ethereum.on('connect', resolve))
  expect(await page.evaluate(connected)).toEqual({ chainId: '0x7aa9' })

  const held = failureOf(wallet.holdNextSignature({ timeout: 1 }))
  expect(await held).toContain('asked for no signature')
  const typedData = JSON.stringify({ domain: { chainId: 1 } })
  expect(await ask(page, 'eth_signTypedData_v4', wallet.address, typedData)).toEqual({
    code: -32602,
  })
  expect(await ask(page, 'wallet_watchAsset')).toEqual({ code: 4200 })
  expect(wallet.signatureRequests).toEqual([])
  expect(await ask(page, 'personal_sign', '0x01', wallet.address)).toMatch(/^0x/)
})

test('a page that is blocked by a dialog does not hold up the wallet', async ({
  page,
  context,
}) => {
  const blocked = await context.newPage()
  const opened = blocked.waitForEvent('dialog')
  await blocked.evaluate(() => void setTimeout(() => alert('Wait')))
  const dialog = await opened
  await page.goto('data:text/html,')
  expect(await ask(page, 'wallet_switchEthereumChain', { chainId: '0x7aaa' })).toBe(null)
  await dialog.dismiss()
})

test.describe(() => {
  test.use({ walletConnected: false })

  test('a wallet that is not connected is found by EIP-6963', async ({ page, devnet }) => {
    await page.goto('data:text/html,')
    expect(await devnet.client(31401).getBalance({ address: bob })).toBe(0n)
    const counts = await page.evaluate(async () => {
      const providers = []
      addEventListener('eip6963:announceProvider', ({ detail }) => providers.push(detail.provider))
      dispatchEvent(new Event('eip6963:requestProvider'))
      const count = async (method) => (await providers[0].request({ method })).length
      return [providers.length, await count('eth_accounts'), await count('eth_requestAccounts')]
    })
    expect(counts).toEqual([1, 0, 10])
  })
})

test('matchers explain what holds a message up', async ({ devnet, wallet, messages }) => {
  const { alpha, beta } = devnet.chains
  const snapshot = await devnet.snapshot()
  await expect(messages.next({ timeout: 1 })).rejects.toThrow('No new message')
  await devnet.relayers.pause()
  const transfer = { targetChain: beta, target: bob, value: 1n }
  const message = await sendYarTx(wallet.client(alpha), transfer)
  const stuck = await failureOf(expect(devnet).toHaveDelivered(message, { timeout: 1 }))
  expect(stuck).toContain(`Expected the YarTX ${message.id} to be delivered.`)
  expect(stuck).toMatch(/SOURCE on Alpha, block \d+\nWaiting for block.*\nThe relayers are paused/)

  await devnet.relayers.resume()
  expect(await failureOf(expect(devnet).not.toHaveDelivered(message))).toContain('COMPLETED on')
  await expect(devnet).toHaveReached(message.id, 'IN_PROGRESS')
  const ofIsmp = expect(devnet).not.toHaveReached(message, 'DESTINATION')
  expect(await failureOf(ofIsmp)).toMatch(/Invalid `status`.*WAIT_FOR_PAY/)

  const target = beta.contracts.feeToken.address
  const refused = await sendYarTx(wallet.client(alpha), { ...transfer, target })
  await expect(devnet).toHaveRejected(refused)
  expect(await failureOf(expect(devnet).toHaveDelivered(refused))).toContain('The target refused')
  expect([await messages.next(), await messages.next()]).toMatchObject([message, refused])

  await devnet.revert(snapshot)
  expect(await failureOf(expect(devnet).toHaveDelivered(message))).toContain('has dropped it')
})

test('the test moves time, and a POST times out', async ({ devnet, wallet }) => {
  const { alpha, beta } = devnet.chains
  const post = { targetChain: beta, to: bob, body: '0x', timeout: 3600 }
  const message = await dispatchPost(wallet.client(alpha), post)
  await expect(devnet).not.toHaveTimedOut(message)
  await devnet.increaseTime(7200)
  await expect(devnet).toHaveReached(message, 'PENDING_TIMEOUT')
  await claimIsmpTimeout(wallet.client(alpha), { message })
  await expect(devnet).toHaveTimedOut(message)
})
