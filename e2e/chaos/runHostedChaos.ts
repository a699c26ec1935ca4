import { setTimeout as sleep } from 'node:timers/promises'
import { custom } from 'viem'
import { getMessageStatus } from '../../sdk/index.ts'
import { devAccounts } from '../../worker/network/accounts.ts'
import { deployProbe } from '../ismp/fixture.ts'
import { skipTime } from '../outside/journeys.ts'
import { createSite } from '../outside/site.ts'
import { startHostedNode } from '../support/hostedNode.ts'
import { seededRandom } from '../support/random.ts'
import { audit } from './audit.ts'
import { pick, send } from './moves.ts'

/** The first is the YAR chain, and messages pass between the others. */
const habits = [
  { eip1559: false },
  { keptStates: 128, widestRange: 50 },
  { rollup: { l1Fee: 10n ** 12n, perByte: 10n ** 9n } },
]
const mostInFlight = 60
/** Seconds without an ended message before time is skipped, and before the run fails. */
const patience = { skip: 15, fail: 300 }

const lagOf = (blocks) => (_, random) => (random(4) === 0 ? blocks : 0)

/** As on a devnet, a send resolves once it is mined. */
const minedAtOnce = ({ request }) =>
  custom({
    async request(call) {
      const result = await request(call)
      if (call.method === 'eth_sendRawTransaction')
        while (!(await request({ method: 'eth_getTransactionReceipt', params: [result] })))
          await sleep(5)
      return result
    },
  })

/** Three anvils behind hosted nodes, with `crossyard relay` on those. Users reach the anvils directly. */
async function createWorld(onEnd, seed) {
  const site = await createSite(onEnd)
  const nodes = await Promise.all(
    site.anvils.map(({ url }, at) =>
      startHostedNode(url, { ...habits[at], seed: `${seed}/${at}`, lag: lagOf(3) }),
    ),
  )
  onEnd(() => nodes.map(({ stop }) => stop()))
  const deploy = [...site.deployArguments(nodes.map(({ url }) => url)), '--relay-timeouts']
  await site.run(deploy)
  const config = site.readConfig()
  for (const [at, name] of ['one', 'two', 'three'].entries())
    config[name].public_rpc_url = site.anvils[at].url
  site.writeConfig(config)
  await site.run(deploy)
  for (const node of nodes) node.failureRate = 0.02

  const { chains, clients } = await site.connect()
  const client = (id) => clients.find(({ chain }) => chain?.id === id)
  const transport = (id) => minedAtOnce(client(id))
  const devnet = {
    chains: { yar: chains.one },
    clients,
    client,
    transport,
    accounts: devAccounts(),
  }
  const sides = [await deployProbe(devnet, chains.two), await deployProbe(devnet, chains.three)]
  // A GET of a height that is pruned can only time out.
  const { get } = sides[1]
  sides[1].get = (target, terms) => get(target, { ...terms, timeout: 600n })
  return { site, nodes, devnet, sides, acknowledged: [], ended: 0, tally: {} }
}

const count = ({ tally }, event, times = 1) =>
  Object.assign(tally, { [event]: (tally[event] ?? 0) + times })

async function startRelay(world) {
  world.relay = world.site.relay()
  await world.relay.until(/Relaying/)
}

async function kill(world, random) {
  await sleep(random(500))
  await world.relay.stop('SIGKILL')
  await startRelay(world)
  count(world, 'kills')
}

function changeLag(world, random) {
  pick(random, world.nodes).lag = lagOf(pick(random, [1, 20, 300]))
  count(world, 'changes of lag')
}

async function limitRate(world, random) {
  const node = pick(random, world.nodes)
  node.requestsPerSecond = pick(random, [0, 20])
  await send(world, random)
  await sleep(1000 + random(3000))
  node.requestsPerSecond = undefined
  count(world, 'spells of rate limits')
}

async function skip(world) {
  await skipTime(world.site.nodes)(700)
  count(world, 'time skips')
}

const moves = [...Array(8).fill(send), kill, changeLag, changeLag, limitRate, skip]

/** Waits until no more than `inFlight` messages are on their way. */
async function awaitEnds(world, inFlight) {
  let [since, hasSkipped] = [Date.now(), false]
  while (world.acknowledged.length - world.ended > inFlight) {
    const message = world.acknowledged[world.ended]
    const { outcome, waitingFor } = await getMessageStatus(world.devnet.clients, { message })
    const waited = (Date.now() - since) / 1000
    if (outcome !== 'pending') {
      world.ended++
      ;[since, hasSkipped] = [Date.now(), false]
    } else if (waited > patience.fail) {
      const log = world.relay.output().slice(-4000)
      throw new Error(`${message.id} is stuck: ${waitingFor?.description}\n${log}`)
    } else if (waited > patience.skip && !hasSkipped && message.kind === 'getRequest') {
      hasSkipped = true
      await skip(world)
    } else await sleep(200)
  }
}

/** Sends at least `messages` while the nodes misbehave and the relayer is killed, and audits the chains. */
export async function runHostedChaos({ seed, messages, burstSize, onProgress = (_count) => {} }) {
  const endings = []
  try {
    const world = await createWorld((end) => endings.push(end), seed)
    world.burstSize = burstSize
    const random = seededRandom(seed)
    await startRelay(world)
    while (world.acknowledged.length < messages) {
      await pick(random, moves)(world, random)
      await awaitEnds(world, mostInFlight)
      onProgress(world.acknowledged.length)
    }
    await awaitEnds(world, 0)
    await awaitCredits(world)
    for (const { protocol, outcome } of await audit(world)) count(world, `${protocol} ${outcome}`)
    for (const { injected, refusedRanges } of world.nodes) {
      for (const times of Object.values(injected)) count(world, 'failed requests', times)
      count(world, 'refused log ranges', refusedRanges)
    }
    return world.tally
  } finally {
    for (const end of endings) await end()
  }
}

/** A send may end on an earlier deposit, before its own is credited. */
async function awaitCredits({ site }) {
  const [hub] = site.nodes
  for (let before = -1n; before !== (await hub.getBlockNumber()); await sleep(3000))
    before = await hub.getBlockNumber()
}
