// The runtime's modules and blocks, through its JSON-RPC.
import { concat, stringToHex, zeroHash } from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import {
  app,
  commitment,
  finalize,
  handle,
  hub,
  idOf,
  now,
  open,
  post,
  proven,
  responseTo,
  setNow,
  startAfresh,
  store,
} from '../../e2e/ismp/playedChains.ts'

beforeEach(startAfresh)

describe('as a chain with modules', () => {
  const own = stringToHex('SUBSTRATE-solo')
  const log = []
  const module = {
    async onAccept(request, { storage, dispatcher }) {
      await storage.set('0x01', concat([(await storage.get('0x01')) ?? '0x', request.body]))
      await dispatcher.dispatchPostResponse({
        request,
        response: await storage.get('0x01'),
        timeout: 0n,
      })
      await dispatcher.dispatchPost({ dest: 'EVM-1', to: app, body: '0x', timeout: 50n })
      if (request.body === '0xff') throw new Error('no')
    },
    onResponse: async ({ response }) => void log.push(response),
    onTimeout: async ({ kind }) => void log.push(kind),
  }
  const toModule = (fields) => post({ dest: own, to: '0x99', ...fields })
  const lastEvents = async () =>
    (await hub('ismp_queryBlock', (await hub('ismp_queryChain')).head.height)).events
  const packetOf = async (events, kind) =>
    (await hub('ismp_queryMessage', events.find(({ type }) => type === kind).commitment)).packet

  beforeEach(() =>
    open({
      stateMachine: 'SUBSTRATE-solo',
      forwards: false,
      proxy: 'EVM-2',
      router: (id) => (id === '0x99' ? module : undefined),
    }),
  )

  test('a callback that throws leaves no receipt, no storage and no message', async () => {
    for (const packet of [toModule({ body: '0xff' }), toModule({ to: '0x98' })]) {
      const message = await proven([packet])
      const { head } = await hub('ismp_queryChain')
      expect(await handle(message)).toBe('ok')
      expect(await lastEvents()).toMatchObject([{ type: 'PostRequestFailed' }])
      expect((await hub('ismp_queryChain')).head).toMatchObject({
        stateRoot: head.stateRoot,
        overlayRoot: zeroHash,
      })
    }
  })

  test('a module answers, sends, and hears of responses and timeouts', async () => {
    const accept = async (fields) => {
      await handle(await proven([toModule(fields)]))
      return lastEvents()
    }
    const answered = await packetOf(await accept({ body: '0x01' }), 'PostRequest')
    const events = await accept({ body: '0x02', nonce: 1n })
    expect((await packetOf(events, 'PostResponse')).response).toBe('0x0102')

    expect(await handle(await proven([responseTo(answered)], 'EVM-1'))).toBe('ok')
    setNow(now + 50n)
    const packets = [await packetOf(events, 'PostRequest')]
    expect(await handle({ type: 'timeout', packets, proof: await finalize('EVM-1') })).toBe('ok')
    expect(log).toEqual(['0x02', 'postRequest'])
  })

  test('it forwards nothing, and its proxy speaks only for chains that it does not follow', async () => {
    expect(await handle(await proven([post()]))).toBe('InvalidMessageDestination')
    const distant = toModule({ source: stringToHex('EVM-9') })
    expect(await handle(await proven([distant], 'EVM-1'))).toBe('WrongProofSource')
    expect(await handle(await proven([distant], 'EVM-2'))).toBe('ok')
    expect(await handle(await proven([toModule({})], 'EVM-2'))).toBe('WrongProofSource')
  })
})

test('blocks are stored whole or not at all, and old ones still answer queries', async () => {
  const before = await hub('ismp_queryConsensusState', undefined, idOf('EVM-1'))
  const message = await proven([post()])
  const { write } = store
  store.write = async () => Promise.reject(new Error('full'))
  expect(await handle(message)).not.toBe('ok')
  store.write = write
  expect(await handle(message)).toBe('ok')
  await handle(await proven([post({ nonce: 1n })]))
  const chain = await hub('ismp_queryChain')

  await open()
  const id = commitment(post())
  expect(await hub('ismp_queryChain')).toEqual(chain)
  expect(await hub('ismp_queryConsensusState', 1n, idOf('EVM-1'))).toBe(before)
  expect(await hub('ismp_queryChallengePeriod', 'EVM-1')).toBe(0n)
  expect(await hub('ismp_queryMmrProof', 3n, { Requests: [id] })).toMatchObject({
    leafCount: 1n,
    multiproof: [],
  })
  await expect(hub('ismp_queryMmrProof', 2n, { Requests: [id] })).rejects.toThrow('not in the MMR')
  expect(await hub('ismp_queryEvents', 2n, 3n)).toMatchObject({
    2: [{ type: 'StateMachineUpdated', stateMachine: 'EVM-1', height: 10n }],
    3: [{ type: 'PostRequestHandled' }, { type: 'PostRequest', commitment: id }],
  })
  expect(
    (await hub('ismp_queryEventsWithMetadata', 5n, 99n)).map(({ meta }) => meta.transactionHash),
  ).toEqual(Array(2).fill(chain.head.callHash))
  await expect(hub('ismp_queryStateProof', 99n, [])).rejects.toThrow('no block 99')
  await expect(hub('ismp_handleUnsigned', [{ ...message, packets: [] }])).rejects.toThrow(
    'at least one',
  )
})
