import { readFileSync } from 'node:fs'
import { erc20Abi } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { getGatewayBalance, getMessageStatus, getYarBridgedToken } from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { formatVersion } from '../../worker/network/manifest.ts'
import { unpackArchive } from '../../worker/store/archive.ts'
import { openDiskStore } from '../../worker/store/diskStore.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { openOn } from '../support/devnet.ts'
import { tempFolder } from '../support/tempFolder.ts'
import { recipient, sendEachKind, systemCode } from './busyNetwork.ts'

const read = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url))
const formats = Array.from({ length: formatVersion }, (_, index) => index + 1)

test('the first stored network opens whole, and goes on', async () => {
  const facts = JSON.parse(read('format1.json').toString())
  const store = createMemoryStore()
  await store.write(new Map(await unpackArchive(new Uint8Array(read('format1.crossyard')))))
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

const openers = {
  file: (from) => createDevnet({ from }),
  async folder(file) {
    const persist = tempFolder()
    const store = await openDiskStore(persist)
    await store.write(new Map(await unpackArchive(file)))
    await store.close()
    return createDevnet({ persist })
  },
}

test.each(
  formats.flatMap((format) => [
    [format, 1, 'folder'],
    [format, 2, 'file'],
  ]),
)(
  'format %i with ISMP %i opens from a %s, keeps its code, and goes on',
  async (format, ismp, kind) => {
    const name = `format${format}-ismp${ismp}`
    const facts = JSON.parse(read(`${name}.json`).toString())
    const devnet = await openers[kind](new Uint8Array(read(`${name}.crossyard`)))
    onTestFinished(() => devnet.close())
    const { alpha, yar } = devnet.chains

    async function expectOutcomes(expected) {
      const outcomes = {}
      for (const id of Object.keys(expected))
        outcomes[id] = (await getMessageStatus(devnet.clients, { id })).outcome
      expect(outcomes).toEqual(expected)
    }
    /** Every round of messages has paid the recipient once, and no relayer is held up. */
    async function expectRounds(count) {
      await devnet.settle()
      const client = devnet.client(yar.id)
      expect(await client.getBalance({ address: recipient })).toBe(5n * count)
      const origin = { homeChain: alpha, token: alpha.contracts.feeToken.address }
      const address = await getYarBridgedToken(client, origin)
      const balanceOf = { address, abi: erc20Abi, functionName: 'balanceOf', args: [recipient] }
      expect(await client.readContract(balanceOf)).toBe(11n * count)
      if (ismp === 1) {
        const para = devnet.client(devnet.moduleChains.para.id)
        expect(await getGatewayBalance(para, { asset: 'YARD', address: recipient })).toBe(
          7n * count,
        )
      }
      expect((await devnet.relayers.list()).flatMap(({ stalls }) => stalls)).toEqual([])
    }

    for (const { id } of [alpha, yar])
      expect((await devnet.client(id).getBlock()).hash).toBe(facts.heads[id])
    expect(await systemCode(devnet)).toMatchObject(facts.code)
    await expectOutcomes(facts.ended)

    for (const { id } of [alpha, yar])
      await devnet.provider(id).request({ method: 'evm_setAutomine', params: [true] })
    await devnet.relayers.resume()
    await expectRounds(2n)
    await expectOutcomes(facts.inFlight)
    const receipt = await devnet.client(alpha.id).getTransactionReceipt({ hash: facts.pooled })
    expect(receipt.status).toBe('success')

    await devnet.relayers.pause()
    const fresh = await sendEachKind(devnet)
    await devnet.relayers.resume()
    await expectRounds(3n)
    await expectOutcomes(fresh)
    expect(await systemCode(devnet)).toMatchObject(facts.code)

    expect(await devnet.snapshots.list()).toEqual([{ id: facts.first }, { id: facts.snapshot }])
    await devnet.snapshots.release(facts.snapshot)
    await devnet.revert(facts.first)
    await expectRounds(1n)
  },
)
