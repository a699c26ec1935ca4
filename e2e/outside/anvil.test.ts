import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ismpHostAbi } from 'crossyard'
import { expect, test, vi } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'
import { devKeys } from '../../worker/network/accounts.ts'
import { crossyard } from '../cli/command.ts'
import { sendCoin, sendDoomed, sendGet, sendPost, skipTime } from './journeys.ts'
import { createSite, deployProbe } from './site.ts'

// These tests are one story, and run in order.
const site = await createSite()
const urls = site.anvils.map(({ url }) => url)
const heights = () => Promise.all(site.nodes.map((node) => node.getBlockNumber()))
const refusal = async (args) => {
  const { code, stderr } = await crossyard(args, { cwd: site.folder })
  expect(code).toBe(1)
  return stderr
}
let relay
let net

test('deploy keeps its keys private, and a second run changes nothing', async () => {
  await site.run(site.deployArguments(urls))
  const before = [readFileSync(site.configFile, 'utf8'), await heights()]
  if (process.platform !== 'win32') expect(statSync(site.configFile).mode & 0o777).toBe(0o600)

  const { stdout, stderr } = await site.run(site.deployArguments(urls))
  expect([stdout.match(/already deployed/g)?.length, stderr]).toEqual([3, ''])
  expect(await refusal(['deploy', `${urls[0]}/1`, urls[1]])).toContain('is for other nodes')
  expect([readFileSync(site.configFile, 'utf8'), await heights()]).toEqual(before)
  net = await site.connect()
})

test('log-consensus-state prints what the hosts start from', async () => {
  const { stdout } = await site.run([
    'log-consensus-state',
    'hyperbridge',
    '--config',
    site.configFile,
  ])
  const host = { ...net.chains.two.contracts.ismpHost, abi: ismpHostAbi }
  expect(stdout.trim()).toBe(
    await site.nodes[1].readContract({ ...host, functionName: 'consensusState' }),
  )
})

test('a chain that the file leaves out is not served, until it is put back', async () => {
  const { three: _, ...withoutThree } = site.readConfig()
  site.writeConfig(withoutThree, join(site.folder, 'two.toml'))
  relay = site.relay({ config: 'two.toml' })
  await relay.until(/Relaying between one \(901\), two \(902\)\./)
  const followed = () => net.clients.at(-1).hub('ismp_queryStateMachine', 'EVM-903')
  expect(await followed()).toBeUndefined()
  await relay.stop()

  relay = site.relay()
  await relay.until(/Relaying between one \(901\), two \(902\), three \(903\)/)
  expect(await followed()).toMatchObject({ status: 'active' })
})

test("the guide's script prints what it says", async () => {
  const guide = readFileSync(join(projectRoot, 'docs/outside-nodes.md'), 'utf8')
  const [, script] = /```ts\r?\n(.*?)```/s.exec(guide)
  const file = join(site.folder, 'send.ts')
  writeFileSync(file, script.replace('./crossyard/chains.ts', './chains.mjs'))
  vi.stubEnv('PRIVATE_KEY', devKeys[2])
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  await import(file)
  expect(log.mock.calls).toEqual([[/\/\/ (\w+)\s*$/.exec(script)[1]]])
  log.mockRestore()
})

test('relay carries a YarTX, a POST, a GET and a timeout', async () => {
  const [one, two, three] = net.wallets
  net.probe = await deployProbe(three)
  const follows = [
    await sendCoin(two, three),
    await sendPost(one, three, net.probe),
    await sendGet(two, one),
  ]
  const followDoomed = await sendDoomed(one, two, skipTime(site.nodes))
  await Promise.all(follows.map((follow) => follow(net.clients)))
  await followDoomed(net.clients, { claim: true })
})

test('a second relay cannot use the same folder', async () => {
  const { code, stderr } = await site.relay().ended
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: Another process is using crossyard.db/),
  ])
})

test('Ctrl-C stops it cleanly, and a new folder is not taken for the hub that the hosts follow', async () => {
  expect(await relay.stop()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Stopped\.\n$/),
    stderr: '',
  })
  const before = await heights()
  const stranger = site.relay({ db: 'other' })
  await stranger.until(/Stalled: The host on three follows a hub that is not in this --db folder/)
  await stranger.stop()
  expect(await heights()).toEqual(before)
})

test('a chain that was reset under the database is not served', async () => {
  await site.nodes[2].request({ method: 'anvil_reset', params: [] })
  relay = site.relay()
  await relay.until(/Stalled: three has no contract at 0x\w+, its \w+\. .*crossyard deploy/)
  expect((await site.run(['deploy'])).stdout).toContain('three: deployed')
  await relay.until(/Stalled: three is not the chain that this --db folder knows/)
})
