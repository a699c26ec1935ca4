import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { getGatewayBalance, getMessageStatus } from '../../sdk/index.ts'
import { formatVersion } from '../../worker/network/manifest.ts'
import { unpackArchive } from '../../worker/store/archive.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { openOn } from '../support/devnet.ts'

const read = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url))
const formats = Array.from({ length: formatVersion }, (_, index) => index + 1)

test.each(formats)('a network stored in format %i opens whole, and goes on', async (format) => {
  const facts = JSON.parse(read(`format${format}.json`).toString())
  const store = createMemoryStore()
  await store.write(new Map(await unpackArchive(new Uint8Array(read(`format${format}.crossyard`)))))
  const devnet = await openOn(store)
  onTestFinished(() => devnet.close())

  const [alpha, yar] = [devnet.chains.alpha, devnet.chains.yar].map(({ id }) => devnet.client(id))
  const para = devnet.client(devnet.moduleChains.para.id)
  const received = async () => [
    await yar.getBalance({ address: facts.recipient }),
    await getGatewayBalance(para, { asset: 'YARD', address: facts.recipient }),
  ]
  const outcomes = (ids) =>
    Promise.all(ids.map(async (id) => (await getMessageStatus(devnet.clients, { id })).outcome))

  for (const client of [alpha, yar]) {
    expect((await client.getBlock()).hash).toBe(facts.heads[client.chain.id])
    const address = devnet.accounts[0].address
    expect(await client.getProof({ address, storageKeys: [], blockNumber: 0n })).toMatchObject({
      nonce: 0,
    })
  }
  expect(await outcomes(facts.delivered)).toEqual(Array(3).fill('delivered'))
  expect(await outcomes(facts.inFlight)).toEqual(Array(3).fill('pending'))

  for (const client of [alpha, yar])
    await client.request({ method: 'evm_setAutomine', params: [true] })
  await devnet.relayers.resume()
  await devnet.settle()
  expect((await alpha.getTransactionReceipt({ hash: facts.pooled })).status).toBe('success')
  expect(await outcomes(facts.inFlight)).toEqual(Array(3).fill('delivered'))
  expect(await received()).toEqual([10n, 14n])

  await devnet.revert(facts.snapshot)
  expect(await received()).toEqual([5n, 7n])
})
