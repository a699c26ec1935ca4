import { join } from 'node:path'
import { dispatchPost, getMessageStatus } from 'crossyard'
import { parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { mineSteadily, sendPost } from './journeys.ts'
import { createSite, deployProbe } from './site.ts'

const site = await createSite(afterAll, { nodeCount: 2 })

test("a relayer with today's tesseract file finds the hosts, and sends only where it has a signer", async () => {
  await site.run(site.deployArguments(site.anvils.map(({ url }) => url)))
  const { clients, wallets } = await site.connect()
  const [one, two] = wallets
  const probes = [await deployProbe(one), await deployProbe(two)]
  const key = generatePrivateKey()
  const address = privateKeyToAddress(key)
  for (const wallet of wallets)
    await wallet.sendTransaction({ to: address, value: parseEther('1') })
  onTestFinished(await mineSteadily(site.nodes))

  // The hub's own relayer delivers nothing.
  const config = site.readConfig()
  site.writeConfig({
    ...config,
    relayer: { ...config.relayer, delivery_endpoints: ['POLKADOT-2100'] },
  })
  await site.relay().until(/Relaying/)

  const chainOf = (name) => ({ type: 'evm', rpc_urls: config[name].rpc_urls, finality_depth: 2 })
  const guestConfig = {
    hyperbridge: { rpc_ws: `ws://127.0.0.1:${site.hubPort}/hub`, signer: '' },
    relayer: { poll_interval: 0.25 },
    one: chainOf('one'),
    two: { ...chainOf('two'), signer: key },
  }
  site.writeConfig(guestConfig, join(site.folder, 'guest.toml'))
  const guest = site.relay({ config: 'guest.toml', db: 'guest' })
  await guest.until(/Relaying between one \(901\), two \(902\)/)
  expect(guest.output()).toContain('notice: one.signer: none is given')

  const back = { targetChain: one.chain, to: probes[0].address, body: '0x01' }
  const message = await dispatchPost(two, back)
  const statusOfBack = async () => (await getMessageStatus(clients, { message })).status
  await expect.poll(statusOfBack, { timeout: 120_000 }).toBe('HYPERBRIDGE_FINALIZED')
  const follow = await sendPost(one, two, probes[1])
  await follow(clients)

  expect(await statusOfBack()).toBe('HYPERBRIDGE_FINALIZED')
  expect(await one.getTransactionCount({ address })).toBe(0)
  // Both relayers update the host on two, and the handler refuses whichever comes second.
  expect(guest.output()).not.toMatch(/Stalled: (?!ismp-consensus: two: The ISMP handler refuses)/)
})
