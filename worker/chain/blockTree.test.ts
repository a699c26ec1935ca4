import { RLP } from '@ethereumjs/rlp'
import { pad, toBytes } from 'viem'
import { expect, test } from 'vitest'
import { alice, bob, openTestChain } from '../../e2e/support/chain.ts'
import { runScenario } from '../scenario/index.ts'
import { limits } from './limits.ts'

// Most fork tests are scenarios, in worker/scenario/examples. These need logs, finality or bytes.

const emitter = '0x00000000000000000000000000000000000000ee'
/** Logs its calldata's first word as a topic. */
const genesis = { accounts: { [emitter]: { code: '0x5f355f5fa1' } } }

async function openPair(options = {}) {
  const open = () => openTestChain({ ...options, genesis })
  const [ours, peer] = [await open(), await open()]
  const rawBlock = (number) => peer.rpc('debug_getRawBlock', number)
  const pull = async (number) => ours.rpc('crossyard_importBlock', await rawBlock(number))
  return { ours, peer, rawBlock, pull }
}

const emit = ({ client }, account, topic) =>
  client.sendTransaction({ account, to: emitter, data: pad(topic) })

test('a reorg moves receipts and logs, and a dropped transaction is mined again', async () => {
  const { ours, peer, pull } = await openPair()
  const filter = await ours.client.createEventFilter()
  const dropped = await emit(ours, alice, '0xaa')
  const { blockHash } = await ours.client.getTransactionReceipt({ hash: dropped })
  const rival = await emit(peer, bob, '0xbb')
  await peer.client.mine({ blocks: 1 })
  await ours.client.setAutomine(false)

  expect([await pull(2), await pull(1)]).toEqual(['waiting', 'canonical'])
  expect(await ours.rpc('eth_getTransactionReceipt', dropped)).toBeNull()
  expect(await ours.rpc('eth_getBlockByHash', blockHash)).toBeNull()
  expect(await ours.client.getTransaction({ hash: dropped })).toMatchObject({ blockHash: null })
  expect(await ours.rpc('eth_getTransactionReceipt', rival)).toEqual(
    await peer.rpc('eth_getTransactionReceipt', rival),
  )
  expect(await ours.rpc('crossyard_getBlocksAtHeight', 1)).toMatchObject([
    { canonical: true, transactions: [rival] },
    { canonical: false, transactions: [dropped] },
  ])
  const [, side] = await ours.rpc('crossyard_getBlocksAtHeight', 1, true)
  expect(side.transactions).toMatchObject([{ hash: dropped, blockHash }])

  await ours.client.setAutomine(true)
  const changes = await ours.client.getFilterChanges({ filter })
  expect(changes.map((log) => [log.transactionHash, log.blockNumber, log.removed])).toEqual([
    [dropped, 1n, false],
    [dropped, 1n, true],
    [rival, 1n, false],
    [dropped, 3n, false],
  ])
  const logs = await ours.client.getLogs({ fromBlock: 0n })
  expect(logs.map((log) => log.transactionHash)).toEqual([rival, dropped])
})

test('a higher branch that leaves below finality is refused', async () => {
  const { ours, peer, pull } = await openPair({ finalityDepth: 1 })
  await emit(ours, alice, '0xaa')
  await ours.client.mine({ blocks: 1 })
  await peer.client.mine({ blocks: 3 })
  const { hash } = ours.chain.head

  expect([await pull(1), await pull(2)]).toEqual(['side', 'side'])
  await expect(pull(3)).rejects.toThrow('cannot undo block 1: it is final')
  expect(ours.chain.head.hash).toBe(hash)
})

test('BLOCKHASH on a side branch sees that branch', async () => {
  const { ours, peer, pull } = await openPair({ finalityDepth: Infinity })
  await emit(ours, alice, '0xaa')
  await ours.client.mine({ blocks: 2 })
  await peer.client.mine({ blocks: 3 })
  // Init code that stores the hashes of blocks 0 and 1.
  await peer.client.sendTransaction({ data: '0x5f405f55600140600155' })
  for (const number of [1, 2, 3, 4]) await pull(number)
  expect(ours.chain.head.hash).toBe(peer.chain.head.hash)
})

test('blocks from outside cannot carry dev powers', async () => {
  const { ours, peer, pull } = await openPair()
  await peer.client.setBalance({ address: emitter, value: 1n })
  await expect(pull(1)).rejects.toThrow("The header's stateRoot is")

  await peer.rpc('anvil_rollback')
  await peer.client.sendUnsignedTransaction({ from: bob.address, to: emitter })
  await expect(pull(1)).rejects.toThrow('A transaction in the block is invalid')
  expect(ours.chain.head.header.number).toBe(0n)
})

test('a copy with another body, or cut short, does not spoil the real block', async () => {
  const { ours, peer, rawBlock, pull } = await openPair()
  await emit(peer, alice, '0xaa')
  const bytes = toBytes(await rawBlock(1))
  const [header] = RLP.decode(bytes)

  const emptied = RLP.encode([header, [], [], []])
  await expect(ours.chain.importBlock(emptied)).rejects.toThrow('transactionsRoot')
  await expect(ours.chain.importBlock(bytes.slice(0, -9))).rejects.toThrow('not RLP')
  expect(await pull(1)).toBe('canonical')
})

test('when the waiting pool is full, the oldest block gives way', async () => {
  const names = Array.from({ length: limits.waitingBlocks + 1 }, (_, index) => `b${index}`)
  const lines = names.map((name) => `chain missing ${name}`)
  const { blocks } = await runScenario(
    `chain g0 missing\n${lines.join('\n')}\nsend ${names.join(' ')}`,
  )
  const statuses = blocks.slice(2).map(({ status }) => status)
  expect(statuses).toEqual(['unknown', ...Array(limits.waitingBlocks).fill('waiting')])
})
