import fc from 'fast-check'
import { bytesToHex, hexToBytes } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { dispatchPost } from '../../sdk/index.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn, walletOf } from '../support/devnet.ts'
import { mutate, mutation } from '../support/mutation.ts'

let writes = 0
const store = faultyStore(createMemoryStore(), () => void writes++)
const devnet = await openOn(store, { chains: { alpha: {} } })
await devnet.relayers.pause()
afterAll(() => devnet.close())

/** Each attempt must be refused with a message that matches, and write nothing. */
async function expectRefusals(arbitrary, attempt, message, numRuns) {
  const before = writes
  const property = fc.asyncProperty(arbitrary, async (input) => {
    await expect(attempt(input)).rejects.toThrow(message)
  })
  await fc.assert(property, { seed: 4, numRuns, endOnFailure: true })
  expect(writes).toBe(before)
}

test('the hub refuses each mutation of the real proofs that it then accepts', async () => {
  const { alpha, yar } = devnet.chains
  const { hub } = devnet.clients.at(-1)
  const to = yar.contracts.multicall3.address
  await dispatchPost(walletOf(devnet, alpha), { targetChain: yar, to, body: '0x01' })

  const snapshot = await devnet.snapshot()
  const start = (await hub('ismp_queryChain')).head.height
  while (await devnet.relayers.step());
  const messages = []
  for (let height = (await hub('ismp_queryChain')).head.height; height > start; height--)
    messages.unshift(...(await hub('ismp_queryBlock', height)).call.messages)
  await devnet.revert(snapshot)

  const consensus = messages.find(({ type }) => type === 'consensus')
  const post = messages.find(({ type }) => type === 'post')
  const mutated = (hex, one) => bytesToHex(mutate(hexToBytes(hex), one))
  const submit = (message) => hub('ismp_handleUnsigned', [message])

  await expectRefusals(
    mutation,
    (one) => submit({ ...consensus, proof: mutated(consensus.proof, one) }),
    /Invalid/,
    200,
  )
  await submit(consensus)

  const { nodes } = post.proof
  const withNode = ([pick, one]) => {
    const index = pick % nodes.length
    return submit({
      ...post,
      proof: { ...post.proof, nodes: nodes.with(index, mutated(nodes[index], one)) },
    })
  }
  await expectRefusals(fc.tuple(fc.nat(), mutation), withNode, /InvalidProof/, 200)
  await submit(post)
})
