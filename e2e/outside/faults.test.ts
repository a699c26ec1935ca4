import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { depositYar, getYarDeposit, yarHubAbi } from 'crossyard'
import { createWalletClient, http, parseEther, parseGwei } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, test, vi } from 'vitest'
import { faults, hang, startHostedNode } from '../support/hostedNode.ts'
import { sendCoin, sendDoomed, sendGet, sendPost, skipTime, tokenBalance } from './journeys.ts'
import { alice, createSite, deployProbe, names } from './site.ts'

// These tests are one story, and run in order.
// The relayer starts some twenty times in one of them, which on a busy machine takes minutes.
vi.setConfig({ testTimeout: 600_000 })
const site = await createSite(afterAll)
const proxies = await Promise.all(
  site.anvils.map(({ url }) => startHostedNode(url, { widestRange: 5 })),
)
afterAll(() => proxies.map(({ stop }) => stop()))

const [password, apiKey] = ['hunter2hunter2', 'k3y0fth3ap1']
const urls = proxies.map(({ url }) => `${url.replace('//', `//user:${password}@`)}/v3/${apiKey}`)
const runs = []
const injected = new Set()
let onSend = () => undefined
let chooseMore = () => undefined
let relay
let net

for (const [at, proxy] of proxies.entries()) {
  const kinds = Object.keys(faults)
  let count = at
  proxy.choose = (request, path) => {
    count++
    // The SDK's path gets what viem retries, and no fault in a send, which a user would see.
    if (!path.includes(apiKey))
      return count % 41 === 0 && !request.method.includes('send') ? faults.html504 : undefined
    const chosen =
      chooseMore(names[at], request) ??
      (request.method === 'eth_sendRawTransaction' ? onSend() : undefined)
    if (chosen || count % 17 !== 0) return chosen
    const kind = kinds[(count / 17) % kinds.length]
    injected.add(kind)
    return faults[kind]
  }
}

/** Kills a process in a send: by turns before the node has the transaction, and before the answer is back. */
let kills = 0
const killIn = (process) => async (response, _, forward) => {
  const isMined = kills++ % 2 === 1
  await process.stop('SIGKILL').then(isMined ? forward : undefined)
  response.destroy()
}

function startRelay() {
  relay = site.relay()
  runs.push(relay)
  return relay
}

test('deploy goes on after crashes, and sends nothing twice', async () => {
  for (const sendsBeforeCrash of [1, 20, 35, Infinity]) {
    const run = site.start(site.deployArguments(urls))
    runs.push(run)
    let sends = 0
    onSend = () => (++sends === sendsBeforeCrash ? killIn(run) : undefined)
    await run.ended
  }
  expect(kills).toBe(3)
  expect(runs.at(-1).output()).toContain('Start the relayers')

  const config = site.readConfig()
  const balances = site.nodes.flatMap((node) =>
    [config.one.signer, config.yar_relayer.signer].map((key) =>
      node.getBalance(privateKeyToAccount(key)),
    ),
  )
  // Each got a hundredth of some 10,000 coins, once.
  for (const balance of await Promise.all(balances)) expect(balance / parseEther('90')).toBe(1n)
})

test('deposits, a YarTX, a POST, its fee, a GET and a timeout arrive once, with the relayer killed in each send', async () => {
  const config = site.readConfig()
  site.writeConfig({
    ...config,
    relayer: {
      ...config.relayer,
      relay_timeouts: true,
      request_timeout: 2,
      withdrawal_frequency: 0,
      minimum_withdrawal_amount: 1,
    },
  })
  onSend = () => faults.headerNotFound
  await startRelay().until(/Relaying/)
  net = await site.connect()
  const [one, two, three] = net.wallets
  net.probes = [await deployProbe(one), await deployProbe(two), await deployProbe(three)]
  const fee = parseEther('5')
  const follows = [
    await sendCoin(two, three),
    await sendPost(one, three, net.probes[2], fee),
    await sendGet(two, one),
  ]
  await depositYar(three, { amount: parseEther('3') })
  const followDoomed = await sendDoomed(one, two, skipTime(site.nodes))

  const sent = new Set()
  onSend = () => undefined
  chooseMore = (_, { method, params }) => {
    if (method !== 'eth_sendRawTransaction' || sent.has(params[0])) return undefined
    sent.add(params[0])
    return killIn(relay)
  }
  const earned = () => tokenBalance(one, privateKeyToAccount(config.one.signer))
  const hubEvents = async () => {
    const hub = { ...one.chain.contracts.yarHub, abi: yarHubAbi, fromBlock: 0n }
    return (await site.nodes[0].getContractEvents(hub)).map(({ eventName }) => eventName)
  }
  const isOver = async () =>
    (await earned()) > 0n && (await hubEvents()).includes('CommitTransaction')
  while (!(await isOver())) {
    const ended = await Promise.race([relay.ended, sleep(500)])
    if (!ended) continue
    // A process that was killed has no exit code.
    expect(ended.code, relay.output()).toBeNull()
    startRelay()
  }
  chooseMore = () => undefined
  // A kill may have been under way.
  await relay.stop('SIGKILL')
  await startRelay().until(/Relaying/)
  expect(sent.size).toBeGreaterThanOrEqual(10)

  await Promise.all(follows.map((follow) => follow(net.clients)))
  await followDoomed(net.clients, { claim: false })

  expect(await earned()).toBe(fee)
  expect((await hubEvents()).filter((name) => name !== 'EarnedFees').sort()).toEqual([
    'CommitTransaction',
    'CreateTransaction',
    'Deposit',
    'Deposit',
    'ExecuteTransaction',
  ])
  expect(await getYarDeposit(one)).toBeGreaterThanOrEqual(parseEther('3'))
  expect([...injected].sort()).toEqual(Object.keys(faults).sort())
  for (const { refusedRanges, requests } of proxies) {
    expect(refusedRanges).toBeGreaterThan(0)
    expect(Object.keys(requests).filter((method) => /^(debug|trace)_/.test(method))).toEqual([])
  }
})

test('a node that hangs is reported, and holds up no other chain', async () => {
  const [one, two, three] = net.wallets
  chooseMore = (name) => (name === 'three' ? hang : undefined)
  await relay.until(
    /Stalled: The node of three \(http:\/\/127.0.0.1:\d+\) did not answer within 2 s\./,
  )
  const followHeld = await sendPost(one, three, net.probes[2])
  const follows = [await sendPost(one, two, net.probes[1]), await sendCoin(one, two)]
  await Promise.all(follows.map((follow) => follow(net.clients)))

  chooseMore = () => undefined
  await followHeld(net.clients)
})

test('pruned state, a lack of gas money and a reverting receiver are each reported, and outlasted', async () => {
  const [one, two] = net.wallets
  const probe = net.probes[1]
  const account = privateKeyToAccount(site.readConfig().two.signer)
  const fees = { gas: 21_000n, gasPrice: parseGwei('10') }
  const value = (await two.getBalance(account)) - fees.gas * fees.gasPrice
  const signer = createWalletClient({
    account,
    chain: two.chain,
    transport: http(site.anvils[1].url),
  })
  await signer.sendTransaction({ to: alice.address, value, ...fees })
  await probe.setReverting(true)
  chooseMore = (_, { method }) => (method === 'eth_getProof' ? faults.missingTrieNode : undefined)
  const follow = await sendPost(one, two, probe)

  await relay.until(/Stalled: .*The node of one .* lacks the state of a block .* archive node/)
  chooseMore = () => undefined
  await relay.until(
    new RegExp(`Stalled: .*The relayer ${account.address} lacks [\\d.]+ ETH on two`),
  )
  await two.sendTransaction({ to: account.address, value })
  await relay.until(/Stalled: .*The callback of .* on two fails: not now/)
  await probe.setReverting(false)
  await follow(net.clients)
})

test('no key, password or API key was printed, or written into the chain definitions', async () => {
  expect(await relay.stop('SIGTERM')).toMatchObject({ code: 0, stderr: '' })
  const shown =
    runs.map((run) => run.output()).join() + readFileSync(join(site.folder, 'chains.mjs'))
  const keys = readFileSync(site.configFile, 'utf8').match(/[0-9a-f]{64}/g)
  expect(new Set(keys).size).toBe(4)
  for (const secret of [password, apiKey, ...keys]) expect(shown).not.toContain(secret)
})
