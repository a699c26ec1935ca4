import { commitmentToVersionedHash, concat, fromRlp, pad, slice, toRlp } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { alice, chainId, openTestChain } from '../support/chain.ts'
import { startNodes, strictly } from './wire.ts'

// The blob of zeros needs no trusted setup: its commitment and its proofs are the point at infinity.
const blob = pad('0x', { size: 2 ** 17 })
const infinity = pad('0xc0', { size: 48, dir: 'right' })
const versionedHash = commitmentToVersionedHash({ commitment: infinity })
const sidecars = {
  cancun: [[blob], [infinity], [infinity]],
  osaka: ['0x01', [blob], [infinity], Array(128).fill(infinity)],
}

const to = '0x00000000000000000000000000000000000ca201'
const storesBlobHash = '0x5f495f55'

async function signed(sidecar, fields = {}) {
  const raw = await alice.signTransaction({
    ...{ chainId, to, nonce: 0, gas: 100_000n, maxFeePerGas: 10n ** 10n, maxPriorityFeePerGas: 1n },
    ...{ blobVersionedHashes: [versionedHash], maxFeePerBlobGas: 9n, ...fields },
  })
  return concat(['0x03', toRlp([fromRlp(slice(raw, 1)), ...sidecar])])
}

test.each(['cancun', 'osaka'])(
  'a blob transaction is mined as on anvil, under %s',
  async (hardfork) => {
    const nodes = await startNodes({ hardfork })
    onTestFinished(nodes.stop)
    const outcomes = []
    for (const rpc of [nodes.ours, nodes.theirs].map(strictly)) {
      await rpc('anvil_setCode', to, storesBlobHash)
      const receipt = await rpc('eth_sendRawTransactionSync', await signed(sidecars[hardfork]))
      const { transactionHash, type, status, gasUsed, blobGasUsed, blobGasPrice } = receipt
      const block = await rpc('eth_getBlockByHash', receipt.blockHash, false)
      const stored = await rpc('eth_getStorageAt', to, '0x0', 'latest')
      outcomes.push([
        stored,
        block.blobGasUsed,
        transactionHash,
        type,
        status,
        gasUsed,
        blobGasUsed,
        blobGasPrice,
      ])
    }
    expect(outcomes[0]).toEqual(outcomes[1])
    expect(outcomes[0].slice(0, 2)).toEqual([versionedHash, '0x20000'])
  },
)

test.each([
  ['another commitment', [[blob], [pad('0xc1', { size: 48 })], [infinity]], 'does not match'],
  ['a short blob', [['0x00'], [infinity], [infinity]], 'its sidecar must have'],
  ['no proof', [[blob], [infinity], []], 'its sidecar must have'],
])('a sidecar with %s is refused', async (_, sidecar, message) => {
  const { rpc } = await openTestChain()
  await expect(rpc('eth_sendRawTransaction', await signed(sidecar))).rejects.toThrow(message)
})

test('blob transactions wait in a stored pool, and fill blocks up to their blob gas', async () => {
  const first = await openTestChain({ hardfork: 'cancun' })
  await first.rpc('anvil_setAutomine', false)
  const request = { to, blobs: Array(4).fill(blob), commitments: Array(4).fill(infinity) }
  const hashes = [
    await first.rpc('eth_sendTransaction', request),
    await first.rpc('eth_sendTransaction', request),
  ]

  const { rpc } = await openTestChain({ hardfork: 'cancun', store: first.store })
  await rpc('anvil_mine', 2)
  for (const [index, hash] of hashes.entries())
    expect(await rpc('eth_getTransactionByHash', hash)).toMatchObject({
      blockNumber: `0x${index + 1}`,
      blobVersionedHashes: Array(4).fill(versionedHash),
    })
})
