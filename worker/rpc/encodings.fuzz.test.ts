// Raw transactions, raw blocks and state dumps, spoiled byte by byte and item by item.
import { gunzipSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { concat, fromRlp, pad, slice, toBytes, toHex, toRlp } from 'viem'
import { expect, test } from 'vitest'
import { alice, bob, chainId, openTestChain } from '../../e2e/support/chain.ts'
import { fuzzing } from '../../e2e/support/fuzz.ts'
import { mutate, mutation } from '../../e2e/support/mutation.ts'
import { nestedRlp } from '../../e2e/support/rlp.ts'
import { RpcError } from './errors.ts'

const carol = '0x00000000000000000000000000000000000ca201'
const open = () =>
  openTestChain({ genesis: { accounts: { [carol]: { code: '0x5f5fa060015f55' } } } })

const source = await open()
await source.rpc('anvil_setAutomine', false)
const raws = []
for (const fields of [
  { gasPrice: 2e9 },
  { gasPrice: 2e9, accessList: [{ address: carol, storageKeys: [pad('0x01')] }] },
  { to: null, data: '0x60015ff3' },
  { blobVersionedHashes: [pad('0x01', { dir: 'right' })] },
  { authorizationList: [{ chainId, address: carol, nonce: 0, yParity: 0, r: 1, s: 1 }] },
]) {
  const hash = await source.rpc('eth_sendTransaction', {
    from: alice.address,
    to: carol,
    ...fields,
  })
  raws.push(await source.rpc('eth_getRawTransactionByHash', hash))
}
raws.push(concat(['0x03', toRlp([fromRlp(slice(raws[3], 1)), ['0x00'], ['0x00'], ['0x00']])]))
await source.rpc('evm_mine')
const block = await source.rpc('debug_getRawBlock', 1)
const dump = toBytes(await source.rpc('anvil_dumpState'))

const oddItem = fc.constantFrom(
  ...['0x', '0x00', '0x01', '0x0001', bob.address, [], [[]], ['0x'], [[], []], [['0x01', []]]],
  ...[8, 9, 32, 33].map((size) => `0x${'ff'.repeat(size)}`),
  concat(['0x02', toHex(nestedRlp(1000))]),
)

/** Replaces, adds or removes one item at any depth, so that the RLP stays sound. */
function spoilItem(rlp, { choice, item, removed, added }) {
  const root = fromRlp(rlp)
  const placesOf = (list) => [
    [list, list.length],
    ...list.flatMap((inner, at) => [[list, at], ...(Array.isArray(inner) ? placesOf(inner) : [])]),
  ]
  const places = placesOf(root)
  const [list, at] = places[choice % places.length]
  list.splice(at, removed, ...Array(added).fill(item))
  return toRlp(root)
}

const [choice, count] = [fc.noBias(fc.nat()), fc.nat(1)]
const spoiled = (hex) => {
  const isTyped = Number(slice(hex, 0, 1)) < 0x80
  const [type, rlp] = isTyped ? [slice(hex, 0, 1), slice(hex, 1)] : ['0x', hex]
  return fc.oneof(
    mutation.map((change) => toHex(mutate(toBytes(hex), change))),
    fc
      .record({ choice, item: oddItem, removed: count, added: count })
      .map((change) => concat([type, spoilItem(rlp, change)])),
  )
}

/** Each input is taken, and `checkTaken` holds, or is refused by name and changes nothing. */
async function fuzz(method, inputs, runs, checkTaken) {
  let node = await open()
  const property = fc.asyncProperty(inputs, async (input) => {
    const { head } = node.chain
    const outcome = await node.rpc(method, input).catch((error) => error)
    if (outcome instanceof RpcError)
      return void expect([node.chain.head, node.chain.pool.all()]).toEqual([head, []])
    if (outcome instanceof Error) throw outcome
    await checkTaken(await openTestChain({ store: node.store }), input, outcome)
    node = await open()
  })
  await fc.assert(property, { ...fuzzing(runs), endOnFailure: true })
}

test('a raw transaction is stored as it was sent, or refused', () =>
  fuzz(
    'eth_sendRawTransaction',
    fc.oneof(...raws.map(spoiled)),
    600,
    async ({ rpc, chain }, raw, hash) => {
      await chain.suspend()
      expect(await rpc('eth_getRawTransactionByHash', hash)).toBe(raw)
    },
  ))

test('a raw block is stored as it was sent, or waits, or is refused', () =>
  fuzz('crossyard_importBlock', spoiled(block), 300, async ({ rpc }, raw, status) => {
    if (status === 'waiting') expect(await rpc('eth_blockNumber')).toBe('0x0')
    else expect(await rpc('debug_getRawBlock', 1)).toBe(raw)
  }))

test('a state dump is loaded and can be dumped again, or is refused', () => {
  const text = new Uint8Array(gunzipSync(dump))
  const dumps = fc.oneof(
    mutation.map((change) => mutate(dump, change)),
    mutation.map((change) => mutate(text, change)),
    mutation.map((change) => gzipSync(mutate(text, change))),
  )
  return fuzz(
    'anvil_loadState',
    dumps.map((bytes) => toHex(bytes)),
    300,
    async ({ rpc, chain }) => {
      const { stateRoot } = chain.head.header
      await rpc('anvil_loadState', await rpc('anvil_dumpState'))
      expect(chain.head.header).toMatchObject({ number: 2n, stateRoot })
    },
  )
})
