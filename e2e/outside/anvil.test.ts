import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fundIsmpMessage, getMessage, ismpHostAbi } from 'crossyard'
import { parseEther, toHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'
import { devKeys } from '../../worker/network/accounts.ts'
import {
  mineSteadily,
  sendCoin,
  sendDoomed,
  sendGet,
  sendPost,
  skipTime,
  tokenBalance,
} from './journeys.ts'
import { alice, createSite, deployProbe } from './site.ts'

// These tests are one story, and run in order.
const site = await createSite(afterAll)
const urls = site.anvils.map(({ url }) => url)
const heights = () => Promise.all(site.nodes.map((node) => node.getBlockNumber()))
const refusal = async (args) => {
  const { code, stderr } = await site.start(args).ended
  expect(code).toBe(1)
  return stderr
}
let relay
let net

test('deploy keeps its keys private, and a second run changes nothing', async () => {
  expect((await site.run(site.deployArguments(urls))).stdout).toContain('set up ismpHost')
  const before = [readFileSync(site.configFile, 'utf8'), await heights()]
  if (process.platform !== 'win32') expect(statSync(site.configFile).mode & 0o777).toBe(0o600)

  const { stdout, stderr } = await site.run([...site.deployArguments(urls), '--ismp-version', '2'])
  expect([stdout.match(/already deployed/g)?.length, stderr]).toEqual([
    3,
    expect.stringMatching(/^notice: --ismp-version has no effect.*--out\.\n$/),
  ])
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

/** Runs a code block of the guide, beside the chain definitions. */
async function runFromGuide(index) {
  const guide = readFileSync(join(projectRoot, 'docs/outside-nodes.md'), 'utf8')
  const [, code] = [...guide.matchAll(/```ts\r?\n(.*?)```/gs)][index]
  const file = join(site.folder, `guide${index}.ts`)
  writeFileSync(file, code.replace('./crossyard/chains.ts', './chains.mjs'))
  return { code, exports: await import(file) }
}

test("the guide's script prints what it says", async () => {
  vi.stubEnv('PRIVATE_KEY', devKeys[2])
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => {
    log.mockRestore()
    vi.unstubAllEnvs()
  })
  const { code } = await runFromGuide(0)
  expect(log.mock.calls).toEqual([[/\/\/ (\w+)\s*$/.exec(code)[1]]])
})

test("the guide's wagmi config reaches the nodes, and through its chains the hub", async () => {
  const { config } = (await runFromGuide(1)).exports
  const client = config.getClient({ chainId: 902 })
  expect(await client.request({ method: 'eth_chainId' })).toBe(toHex(902))
  const { hub } = client.chain.custom.crossyard.clients().at(-1)
  expect(await hub('ismp_queryStateMachine', 'EVM-902')).toMatchObject({ status: 'active' })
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

test('a second relayer with an early-2024 file joins the hub, and withdraws what it earns, on nodes that mine by themselves', async () => {
  const [one, , three] = net.wallets
  onTestFinished(await mineSteadily(site.nodes))
  const config = site.readConfig()
  await relay.stop()
  site.writeConfig(
    { ...config, relayer: { ...config.relayer, delivery_endpoints: ['EVM-902'] } },
    join(site.folder, 'host.toml'),
  )
  relay = site.relay({ config: 'host.toml' })

  const chainOf = (name, type, state_machine) => {
    const { rpc_urls, ismp_host, handler } = config[name]
    return {
      type,
      state_machine,
      rpc_url: rpc_urls[0],
      ismp_host,
      handler,
      signer: `\${GUEST_KEY}`,
      finality_depth: 2,
    }
  }
  const guestConfig = {
    hyperbridge: { chain: 'Gargantua', rpc_ws: `ws://127.0.0.1:${site.hubPort}/hub` },
    relayer: {
      minimum_profit_percentage: 10,
      module_filter: [alice.address],
      delivery_endpoints: [{ Ethereum: 'Base' }],
      disable_fee_accumulation: true,
      poll_interval: 0.25,
    },
    bsc: chainOf('one', 'bsc', 'Bsc'),
    base: chainOf('three', 'base', { Ethereum: 'Base' }),
  }
  site.writeConfig(guestConfig, join(site.folder, 'guest.toml'))
  const key = generatePrivateKey()
  const [account, env] = [privateKeyToAccount(key), { GUEST_KEY: key }]
  for (const wallet of [one, three])
    await wallet.sendTransaction({ to: account.address, value: parseEther('1') })
  const guest = site.relay({ config: 'guest.toml', db: 'guest', env })
  await Promise.all([
    guest.until(/Relaying between bsc \(901\), base \(903\)/),
    relay.until(/Relaying/),
  ])
  const follow = await sendPost(one, three, net.probe)
  const [, id] = await guest.until(/Unprofitable: message (\w+) needs \d+ more/)
  await fundIsmpMessage(one, {
    message: await getMessage(net.clients, { id }),
    amount: parseEther('5'),
  })
  await follow(net.clients)
  await guest.stop()

  const accumulate = async (...flags) =>
    (await site.run(['accumulate-fees', '--config', 'guest.toml', '--db', 'guest', ...flags], env))
      .stdout
  expect(await accumulate('--wait')).toMatch(
    /bsc, in \S+: 0 unclaimed, 5 accumulated, 0 withdrawing, 0 withdrawn\n$/,
  )
  expect(await accumulate('--wait', '--withdraw')).toMatch(
    /0 accumulated, 0 withdrawing, 5 withdrawn\n$/,
  )
  expect(await tokenBalance(one, account)).toBe(parseEther('5'))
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
