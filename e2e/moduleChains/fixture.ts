import { publicActions, stringToHex } from 'viem'
import { afterAll, beforeAll, beforeEach } from 'vitest'
import { getMessageStatus, queryModule, toModuleId } from '../../sdk/index.ts'
import { toRuntimeCall } from '../../sdk/ismp/hubClient.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { deployProbe } from '../ismp/fixture.ts'
import { walletOf } from '../support/devnet.ts'

const [logKey, moodKey] = [stringToHex('log'), stringToHex('mood')]

/** Appends a byte to the log first, so that a failure has something to roll back. */
async function note(byte, { storage }) {
  await storage.set(logKey, `${(await storage.get(logKey)) ?? '0x'}${byte}`)
  if (await storage.get(moodKey)) throw new Error('not now')
}

/** Sends what it is told to, and logs its callbacks: 01 for a request, 02 a response, 03 a timeout. */
export const probe = {
  weights: { onAccept: 7n },
  onAccept: (_, context) => note('01', context),
  async onResponse(response, context) {
    await note('02', context)
    await context.storage.set('0x00', response.values?.[0].value ?? response.response)
  },
  onTimeout: (_, context) => note('03', context),
  calls: {
    post: (post, { dispatcher }) => dispatcher.dispatchPost(post),
    get: (get, { dispatcher }) => dispatcher.dispatchGet(get),
    respond: (post, { dispatcher }) => dispatcher.dispatchPostResponse(post),
    refuse: (isOn, { storage }) => storage.set(moodKey, isOn ? '0x01' : '0x'),
    setTogether: (keys, { storage }) => Promise.all(keys.map((key) => storage.set(key, '0x01'))),
    postTogether: (posts, { dispatcher }) => Promise.allSettled(posts.map(dispatcher.dispatchPost)),
    forgetToAwait: (_, { storage }) => void storage.set('0x00', '0x01'),
    set: ({ key, value }, { storage }) => storage.set(key, value),
  },
  queries: {
    log: (_, { storage }) => storage.get(logKey),
    answer: (_, { storage }) => storage.get('0x00'),
    values: (keys, { storage }) => Promise.all(keys.map(storage.get)),
    same: (args) => args,
  },
}

export const modules = ['echo', 'probe']

/** A devnet that a file shares, reverted before each test. Each chain is on `net` by its key. */
export function shareNetwork(options) {
  const net = {}
  let snapshot = ''
  beforeAll(async () => {
    const devnet = await createDevnet({ chains: { alpha: {} }, modules: { probe }, ...options })
    net.devnet = devnet
    net.hub = devnet.clients.at(-1).hub
    net.alpha = await deployProbe(
      devnet,
      devnet.chains.alpha,
      options.ismp?.version === 2 ? undefined : 'Probe',
    )
    for (const [key, chain] of Object.entries(devnet.moduleChains)) {
      const client = walletOf(devnet, chain).extend(publicActions)
      const admin = (call, args) => devnet.ismp.callAsAdmin({ chainId: chain.id, call, args })
      const read = (query) => queryModule(client, { module: 'probe', query })
      net[key] = {
        probe: { address: toModuleId('probe') },
        chain,
        id: chain.id,
        client,
        call: toRuntimeCall(client),
        admin,
        read,
      }
    }
    net.status = (message) => getMessageStatus(devnet.clients, { message })
    net.settled = (message) => devnet.settle().then(() => net.status(message))
    net.stalls = async () => (await devnet.relayers.list()).flatMap(({ stalls }) => stalls)
  })
  beforeEach(async () => {
    if (snapshot) await net.devnet.revert(snapshot)
    snapshot = await net.devnet.snapshot()
    await net.devnet.relayers.resume()
  })
  afterAll(() => net.devnet.close())
  return net
}
