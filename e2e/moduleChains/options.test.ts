import { expect, test } from 'vitest'
import {
  callModule,
  dispatchGet,
  dispatchPost,
  moduleStorageKey,
  queryModule,
  toModuleId,
  waitForMessage,
} from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { resolveNetworkOptions } from '../../worker/network/options.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn, walletOf } from '../support/devnet.ts'
import { modules, probe } from './fixture.ts'

const para = { type: 'parachain', id: 2000 }
const moduleChains = {
  para: { ...para, modules },
  solo: { type: 'solochain', id: 'solo', modules },
}

test.each([
  [{ moduleChains: { a: { ...para, id: 4009 } } }, 'the hub has 4009'],
  [{ moduleChains: { a: para, b: para } }, 'moduleChains.b.id: a has 2000 too'],
  [{ moduleChains: { a: { type: 'solochain', id: 'toolong' } } }, 'four letters or digits'],
  [
    { moduleChains: { a: { ...para, modules: [probe] } } },
    'Its code goes in the devnet option `modules`',
  ],
  [{ moduleChains: { a: { ...para, modules: ['protocolFees'] } } }, 'the runtime uses that name'],
  [
    { moduleChains: { a: { ...para, modules: ['tokenGateway'] } }, ismp: { version: 2 } },
    'speaks version 1 only',
  ],
])('options are refused: %#', (options, error) => {
  expect(() => resolveNetworkOptions(options)).toThrow(error)
})

test('the gateway is off by default, and needs no chain with modules', () => {
  const gatewayIn = (options) =>
    resolveNetworkOptions(options).chains.map(({ contracts }) => 'tokenGateway' in contracts)
  expect(gatewayIn({ moduleChains })).not.toContain(true)
  expect(gatewayIn({ ismp: { tokenGateway: true } })).not.toContain(false)
})

test('a stored network needs its modules, opens without a write, and finishes its messages', async () => {
  const database = createMemoryStore()
  await expect(openOn(database, { moduleChains })).rejects.toMatchObject({
    name: 'MissingModuleError',
  })
  expect(await database.scan('')).toEqual([])

  const first = await openOn(database, { chains: {}, moduleChains, modules: { probe } })
  await first.relayers.pause()
  const args = { dest: 'SUBSTRATE-solo', to: toModuleId('echo'), body: '0x07' }
  const { messages } = await callModule(walletOf(first, first.moduleChains.para), {
    module: 'probe',
    call: 'post',
    args,
  })
  const file = await first.export()
  await first.close()

  await expect(openOn(database)).rejects.toThrow('The chain para runs the module "probe"')
  await expect(createDevnet({ from: file })).rejects.toMatchObject({ name: 'MissingModuleError' })
  await expect(
    openOn(database, { moduleChains: { other: para }, modules: { probe } }),
  ).rejects.toThrow()

  let isFull = true
  const second = await openOn(
    faultyStore(database, () => isFull),
    { modules: { probe } },
  )
  isFull = false
  await second.relayers.resume()
  const { response } = await waitForMessage(second.clients, { message: messages[0] })
  await waitForMessage(second.clients, { message: response })
  const client = second.client(second.moduleChains.para.id)
  expect(await queryModule(client, { module: 'probe', query: 'answer' })).toBe('0x07')
  await second.close()
})

test('under version 2 a POST and a GET pass, and relayers time a message out', async () => {
  const devnet = await createDevnet({
    chains: {},
    moduleChains,
    modules: { probe },
    ismp: { version: 2, relayTimeouts: true },
  })
  const [evm, solo] = [devnet.chains.yar, devnet.moduleChains.solo].map((chain) =>
    walletOf(devnet, chain),
  )
  const targetChain = devnet.moduleChains.para
  const follow = async (sending) => waitForMessage(devnet.clients, { message: await sending })

  const post = await follow(
    dispatchPost(evm, { targetChain, to: toModuleId('probe'), body: '0x01' }),
  )
  expect(post.outcome).toBe('delivered')
  const keys = [moduleStorageKey({ module: 'probe', key: '0x6c6f67' })]
  expect((await follow(dispatchGet(solo, { targetChain, keys }))).values).toMatchObject([
    { value: '0x01' },
  ])

  const { request } = post.message
  const respond = { module: 'probe', call: 'respond', args: { request, response: '0x' } }
  await expect(callModule(walletOf(devnet, targetChain), respond)).rejects.toThrow(
    'version 2 has no',
  )

  const lost = await dispatchPost(solo, {
    targetChain,
    to: toModuleId('nobody'),
    body: '0x',
    timeout: 60,
  })
  await devnet.increaseTime(60)
  expect((await follow(lost)).outcome).toBe('timedOut')
  await devnet.close()
})
