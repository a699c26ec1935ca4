import { fileURLToPath } from 'node:url'
import { rolldown } from 'rolldown'
import { parseEther, stringToHex } from 'viem'
import { expect, test } from '../browser/fixtures.ts'

const options = {
  chains: { alpha: {}, beta: {} },
  moduleChains: {
    solo: { type: 'solochain', id: 'solo', modules: ['guestbook'] },
    para: { type: 'parachain', id: 2000, modules: ['tokenGateway'] },
  },
}

let workerScript = ''
test.beforeAll(async () => {
  const input = fileURLToPath(new URL('app/worker.ts', import.meta.url))
  const bundle = await rolldown({ input, platform: 'browser', logLevel: 'silent' })
  workerScript = (await bundle.generate({ format: 'esm', codeSplitting: false })).output[0].code
})
test.beforeEach(({ context }) =>
  context.route('**/appWorker.js', (route) =>
    route.fulfill({ body: workerScript, contentType: 'text/javascript' }),
  ),
)

/** Starts the network in the app's own worker. Adds the wallets `solo` and `para` to the page. */
const open = (tab, options) =>
  tab.evaluate(async (options) => {
    await start({ ...options, worker: () => new Worker('/appWorker.js', { type: 'module' }) })
    for (const [key, chain] of Object.entries(devnet.moduleChains)) {
      const transport = devnet.transport(chain.id)
      window[key] = viem.createWalletClient({ account: wallet.account, chain, transport })
    }
    window.follow = async (message) =>
      sdk.waitForMessage(devnet.clients, { message: await message })
    window.read = (args) => sdk.queryModule(solo, { module: 'guestbook', query: 'read', args })
    window.tell = async (call, args) =>
      (await sdk.callModule(solo, { module: 'guestbook', call, args })).messages[0]
  }, options)

test('each kind of message passes between an EVM chain and a solochain, across a reload', async ({
  page,
}) => {
  await open(page, options)
  const inward = await page.evaluate(async () => {
    const targetChain = solo.chain
    const to = sdk.toModuleId('guestbook')
    const post = await follow(sdk.dispatchPost(wallet, { targetChain, to, body: '0x0102' }))
    const keys = [sdk.moduleStorageKey({ module: 'guestbook', key: viem.stringToHex('entry') })]
    const get = await follow(sdk.dispatchGet(wallet, { targetChain, keys }))
    return { post, response: await follow(post.response), get }
  })
  expect(inward).toMatchObject({
    post: { outcome: 'delivered' },
    response: { outcome: 'delivered', message: { response: stringToHex('thanks') } },
    get: { outcome: 'delivered', values: [{ value: '0x0102' }] },
  })

  const waiting = await page.evaluate(async () => {
    await devnet.relayers.pause()
    const dest = sdk.toStateMachineId(alpha.id)
    const keys = [sdk.accountKey(devnet.accounts[9].address)]
    const to = sdk.toModuleId('nobody')
    return [
      await tell('get', { dest, keys, height: await wallet.getBlockNumber() }),
      await tell('post', { dest, to, body: '0x', timeout: 600n }),
      await sdk.dispatchPost(wallet, { targetChain: solo.chain, to, body: '0x', timeout: 600 }),
    ]
  })
  await page.reload()
  await open(page, {})
  const outward = await page.evaluate(async ([get, ownPost, evmPost]) => {
    await devnet.relayers.resume()
    await devnet.settle()
    await devnet.increaseTime(600)
    await sdk.claimIsmpTimeout(solo, { message: ownPost })
    await sdk.claimIsmpTimeout(wallet, { message: evmPost })
    const statuses = await Promise.all([get, ownPost, evmPost].map(follow))
    return {
      outcomes: statuses.map(({ outcome }) => outcome),
      entry: await read('entry'),
      timeout: await read('timeout'),
      balance: sdk.decodeAccountValue(await read('getResponse')).balance,
    }
  }, waiting)
  expect(outward).toEqual({
    outcomes: ['delivered', 'timedOut', 'timedOut'],
    entry: '0x0102',
    timeout: '0x01',
    balance: parseEther('10000'),
  })
})

test('a token goes to a parachain and back from a second tab, and its supply is conserved', async ({
  page,
  openTab,
}) => {
  const ledger = (tab) =>
    tab.evaluate(() =>
      Promise.all(
        [wallet, para].map(async (client) => ({
          held: await sdk.getGatewayBalance(client, { asset: 'YARD', ...wallet.account }),
          bridged: (await sdk.getGatewayAsset(client, { asset: 'YARD' })).bridged,
        })),
      ),
    )
  const million = parseEther('1000000')
  const withAway = (away) => [
    { held: million - away, bridged: away },
    { held: away, bridged: away },
  ]
  const sendBack = (tab, amount) =>
    tab.evaluate(
      (amount) => follow(sdk.teleport(para, { targetChain: alpha, asset: 'YARD', amount })),
      amount,
    )

  await open(page, options)
  await page.evaluate(() =>
    follow(sdk.teleport(wallet, { targetChain: para.chain, asset: 'YARD', amount: 100n })),
  )
  const tab = await openTab()
  await open(tab, options)
  expect(await ledger(tab)).toEqual(withAway(100n))
  await sendBack(tab, 40n)
  expect(await ledger(page)).toEqual(withAway(60n))

  await page.close()
  await expect.poll(() => ledger(tab).catch(() => {})).toEqual(withAway(60n))
  await sendBack(tab, 60n)
  expect(await ledger(tab)).toEqual(withAway(0n))

  await tab.reload()
  const refusal = await tab.evaluate(() => start().catch(({ name }) => name))
  expect(refusal).toBe('MissingModuleError')
})
