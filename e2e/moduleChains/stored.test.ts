// stored/expired.crossyard is a network of the first release, which ran with `relayTimeouts` off. All
// four of its messages are past their deadlines, and its relayers have dropped them from their lists.
//   direct: 1,000 PARA to Bob, delivered while the parachains listed each other, as they do no longer
//   withdrawn: a POST between them that the hub has timed out, and its source has not
//   unsent: 7 PARA to Bob, which no relayer has carried
//   forgotten: a POST between EVM chains, to an address without code
import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import {
  claimIsmpTimeout,
  dispatchPost,
  getGatewayAsset,
  getMessageStatus,
} from '../../sdk/index.ts'
import { unpackArchive } from '../../worker/store/archive.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { openOn, walletOf } from '../support/devnet.ts'
import { hubId, submitProof } from './byHand.ts'
import ids from './stored/expired.json' with { type: 'json' }

async function open(options) {
  const store = createMemoryStore()
  const file = readFileSync(new URL('stored/expired.crossyard', import.meta.url))
  await store.write(new Map(await unpackArchive(new Uint8Array(file))))
  const devnet = await openOn(store, options)
  onTestFinished(() => devnet.close())
  return { devnet, status: (name) => getMessageStatus(devnet.clients, { id: ids[name] }) }
}

test('of the messages in a stored network, only the undelivered are refunded', async () => {
  const { devnet, status } = await open()
  const { para } = devnet.moduleChains
  const wallet = walletOf(devnet, para)
  await expect(submitProof(devnet, para, hubId, (await status('direct')).message)).rejects.toThrow(
    'WrongProofSource',
  )
  for (const name of ['withdrawn', 'unsent']) {
    await claimIsmpTimeout(wallet, { message: (await status(name)).message })
    expect((await status(name)).outcome).toBe('timedOut')
  }
  expect((await getGatewayAsset(wallet, { asset: 'PARA' })).bridged).toBe(1000n)
})

test('with relayTimeouts, the relayers time out what they had dropped from their lists', async () => {
  const { devnet, status } = await open({ ismp: { relayTimeouts: true } })
  await devnet.settle()
  const statuses = await Promise.all(['direct', 'withdrawn', 'unsent', 'forgotten'].map(status))
  expect(statuses.map(({ outcome }) => outcome)).toEqual([
    'delivered',
    ...Array(3).fill('timedOut'),
  ])
})

test('a POST that expires while relayTimeouts is off is timed out once it is on', async () => {
  const store = createMemoryStore()
  const first = await openOn(store, { chains: { alpha: {} } })
  const { alpha, yar } = first.chains
  const post = { targetChain: yar, to: first.accounts[1].address, body: '0x01', timeout: 100 }
  const message = await dispatchPost(walletOf(first, alpha), post)
  await first.increaseTime(100)
  await first.settle()
  expect((await first.relayers.list()).flatMap(({ queue }) => queue)).toEqual([])
  await first.close()

  const devnet = await openOn(store, { ismp: { relayTimeouts: true } })
  onTestFinished(() => devnet.close())
  await devnet.settle()
  expect((await getMessageStatus(devnet.clients, { message })).outcome).toBe('timedOut')
})
