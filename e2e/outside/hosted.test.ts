import {
  depositYar,
  dispatchPost,
  fundIsmpMessage,
  getMessageStatus,
  getYarDeposit,
  quoteYarTx,
  sendYarTx,
  waitForMessage,
} from 'crossyard'
import { parseEther, parseGwei } from 'viem'
import { afterAll, afterEach, expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../support/anvil.ts'
import { startHostedNode } from '../support/hostedNode.ts'
import { sendCoin, sendPost } from './journeys.ts'
import { alice, createSite, deployProbe } from './site.ts'

// The first test deploys for the others.
const site = await createSite(afterAll)
const l1Fee = parseEther('0.01')
const habits = [{}, { rollup: { l1Fee, operatorFee: l1Fee / 10n } }, { eip1559: false }]
const nodes = await Promise.all(site.anvils.map(({ url }, at) => startHostedNode(url, habits[at])))
afterAll(() => nodes.map(({ stop }) => stop()))
let net
let relay

async function startRelay(settings = {}) {
  const config = site.readConfig()
  const file = `${site.folder}/changed.toml`
  site.writeConfig({ ...config, relayer: { ...config.relayer, ...settings } }, file)
  relay = site.relay({ config: file })
  await relay.until(/Relaying/)
}
afterEach(() => relay?.stop())

test('deploy works on a rollup and without EIP-1559, behind backends that lag', async () => {
  for (const node of nodes) node.lag = (_, random) => random(3) === 0 && 5
  const { stderr } = await site.run(site.deployArguments(nodes.map(({ url }) => url)))
  // Hiding the base fee leaves a header that does not match its hash.
  expect(stderr).toMatch(/^warning: ISMP messages from three will stall\..*format.*\n$/)
  for (const node of nodes) node.lag = undefined
  net = await site.connect()
  net.probes = await Promise.all(net.wallets.map(deployProbe))
})

test.each([20, 300])(
  'nothing is skipped when log queries reach a backend %i blocks behind',
  async (blocks) => {
    const [one, two] = net.wallets
    nodes[1].lag = (request) => request.method === 'eth_getLogs' && blocks
    await startRelay()
    const before = await getYarDeposit(one)
    const follows = [await sendCoin(two, one), await sendPost(two, one, net.probes[0])]
    await depositYar(two, { amount: parseEther('3') })
    await site.nodes[1].mine({ blocks: 10 })
    // The YarTX may have taken its half coin, with fees, from the deposit.
    await expect.poll(() => getYarDeposit(one)).toBeGreaterThan(before + parseEther('2'))
    nodes[1].lag = undefined
    await Promise.all(follows.map((follow) => follow(net.clients)))
  },
)

test('both protocols deliver on a chain without EIP-1559', async () => {
  const [one, , three] = net.wallets
  await startRelay()
  const follows = [await sendCoin(one, three), await sendPost(one, three, net.probes[2])]
  await Promise.all(follows.map((follow) => follow(net.clients)))
})

test('both protocols deliver when the next base fee is far above the last', async () => {
  const [one, two] = net.wallets
  await startRelay()
  for (const send of [sendCoin, sendPost]) {
    await site.nodes[1].setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('100') })
    await (await send(one, two, net.probes[1]))(net.clients)
    await site.nodes[1].setNextBlockBaseFeePerGas({ baseFeePerGas: 1n })
    await site.nodes[1].mine({ blocks: 1 })
  }
})

test.each([
  ['an oracle', { l1Fee, operatorFee: l1Fee / 10n }, (l1Fee * 11n) / 10n],
  ['receipts alone', { l1Fee, hasOracle: false }, l1Fee],
])("a rollup's fee, told by %s, is in quotes, charges and margins", async (_, rollup, due) => {
  const [one, two] = net.wallets
  nodes[1].rollup = rollup
  await startRelay({ minimum_profit_percentage: 10 })
  // A transaction as large as a delivery, for its receipt.
  const hash = await two.sendTransaction({ to: alice.address, data: `0x${'ab'.repeat(3000)}` })
  await two.waitForTransactionReceipt({ hash })
  const justOver = (amount) => amount >= due && amount < (due * 11n) / 10n

  const post = await dispatchPost(one, {
    targetChain: two.chain,
    to: net.probes[1].address,
    body: '0x01',
    fee: due / 2n,
  })
  await relay.until(new RegExp(`Unprofitable: message ${post.id}`))
  const { waitingFor } = await getMessageStatus(net.clients, { message: post })
  expect(waitingFor.cost).toSatisfy(justOver)
  await fundIsmpMessage(one, { message: post, amount: waitingFor.shortfall })
  expect(await waitForMessage(net.clients, { message: post })).toMatchObject({
    outcome: 'delivered',
  })

  const parameters = { targetChain: two.chain, target: alice.address }
  expect((await quoteYarTx(one, parameters)).inYarCoin.gas).toBeGreaterThan(due)
  const message = await sendYarTx(one, parameters)
  const { fees } = await waitForMessage(net.clients, { message })
  expect(fees.used).toSatisfy(justOver)
})

test('deploy says at once that a forked anvil can prove nothing', async () => {
  const fork = await startAnvil({ chainId: 904, args: ['--fork-url', site.anvils[0].url] })
  onTestFinished(fork.stop)
  const run = site.start(['deploy', `fork=${fork.url}`, site.anvils[1].url, '--out', 'forked'])
  await run.until(/warning: ISMP messages from fork will stall\. .*state root of zero/)
  const { code, stdout, stderr } = await run.ended
  expect([code, stderr.match(/warning/g).length]).toEqual([0, 1])
  expect(stdout).toContain('fork: deployed')
})
