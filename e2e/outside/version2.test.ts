import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { sendGet, sendPost } from './journeys.ts'
import { createSite, deployProbe } from './site.ts'

const site = await createSite(afterAll, { nodeCount: 2 })

test('deploy and relay speak version 2, and a config that says 1 is told so', async () => {
  const urls = site.anvils.map(({ url }) => url)
  await site.run([...site.deployArguments(urls), '--ismp-version', '2'])
  const { chains, clients, wallets } = await site.connect()
  expect(chains.one.custom.crossyard.ismp).toEqual({ version: 2 })

  // As in tesseract's files, the host is left to name its handler.
  const config = site.readConfig()
  expect(config.one.handler).toBe(chains.one.contracts.ismpHandler.address)
  delete config.one.handler
  site.writeConfig(config)
  const wrong = { ...config, hyperbridge: { ...config.hyperbridge, ismp_version: 1 } }
  site.writeConfig(wrong, join(site.folder, 'wrong.toml'))
  const mistaken = site.relay({ config: 'wrong.toml', db: 'wrong' })
  await mistaken.until(/speaks ISMP version 2, not 1\. Set hyperbridge.ismp_version = 2/)
  await mistaken.stop()

  await site.relay().until(/Relaying between/)
  const [one, two] = wallets
  const follows = [await sendPost(one, two, await deployProbe(two)), await sendGet(two, one)]
  await Promise.all(follows.map((follow) => follow(clients)))
})
