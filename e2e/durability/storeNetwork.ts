// Adds a network of the present format to stored/. Run it once for each new format version:
//   npx tsx e2e/durability/storeNetwork.ts
// The files of a released format are never written again.
import { writeFileSync } from 'node:fs'
import { dispatchPost, sendYarTx, teleport } from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { formatVersion } from '../../worker/network/manifest.ts'
import { deployProbe } from '../ismp/fixture.ts'
import { walletOf } from '../support/devnet.ts'

const devnet = await createDevnet({
  chains: { alpha: {} },
  moduleChains: { para: { type: 'parachain', id: 2000, modules: ['tokenGateway'] } },
})
const { alpha, yar } = devnet.chains
const wallet = walletOf(devnet, alpha)
const recipient = '0x00000000000000000000000000000000000b0b00'
const { probe } = await deployProbe(devnet, yar)

async function sendEachKind() {
  const coin = await sendYarTx(wallet, { targetChain: yar, target: recipient, value: 5n })
  const post = await dispatchPost(wallet, {
    targetChain: yar,
    to: probe.address,
    body: '0x01',
    fee: 3n,
  })
  const token = await teleport(wallet, {
    targetChain: devnet.moduleChains.para,
    asset: 'YARD',
    amount: 7n,
    to: recipient,
    timeout: 0,
  })
  return [coin.id, post.id, token.id]
}

const delivered = await sendEachKind()
await devnet.settle()
await devnet.relayers.pause()
await devnet.increaseTime(86_400)
const snapshot = await devnet.snapshot()

const inFlight = await sendEachKind()
for (const { id } of [yar, alpha]) {
  await devnet.provider(id).request({ method: 'evm_setAutomine', params: [false] })
  await devnet.relayers.step()
}
const pooled = await wallet.sendTransaction({ to: recipient, value: 1n })

const heads = {}
for (const { id } of [alpha, yar]) heads[id] = (await devnet.client(id).getBlock()).hash
const facts = { heads, recipient, delivered, inFlight, pooled, snapshot }

const path = (ending) => new URL(`stored/format${formatVersion}.${ending}`, import.meta.url)
writeFileSync(path('crossyard'), await devnet.export(), { flag: 'wx' })
writeFileSync(path('json'), `${JSON.stringify(facts, null, 2)}\n`, { flag: 'wx' })
await devnet.close()
