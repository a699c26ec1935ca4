import { verifyMerkleProof } from '@ethereumjs/mpt'
import { fromRlp, keccak256, maxUint256, pad, parseEther, parseGwei, toBytes, toHex } from 'viem'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { alice, bob, openTestChain } from '../../../e2e/support/chain.ts'

const carol = '0x00000000000000000000000000000000000ca201'

let client
let rpc
let clock
beforeEach(async () => {
  ;({ client, rpc, clock } = await openTestChain())
})
afterEach(() => vi.useRealTimers())

const pay = (fields) => client.sendTransaction({ to: carol, value: 1n, ...fields })

/** Checks a proof with ethereumjs's verifier. */
async function verify(root, key, proof) {
  expect(keccak256(proof[0])).toBe(root)
  const nodes = proof.map((node) => toBytes(node))
  const value = await verifyMerkleProof(keccak256(key, 'bytes'), nodes)
  return value && fromRlp(value, 'hex')
}

describe('set state', () => {
  test('shows at once with mining off, is provable, and leaves earlier blocks alone', async () => {
    await client.setAutomine(false)
    const pooled = await pay()
    const genesis = await client.getBlock()
    await client.setBalance({ address: carol, value: 5n })
    await client.setNonce({ address: carol, nonce: 6 })
    await client.setCode({ address: carol, bytecode: '0x00' })
    await client.setStorageAt({ address: carol, index: 1, value: pad('0x07') })

    const { stateRoot } = await client.getBlock()
    const storageKeys = [pad('0x01'), pad('0x02')]
    const { accountProof, storageHash, storageProof } = await client.getProof({
      address: carol,
      storageKeys,
    })
    const account = ['0x06', '0x05', storageHash, keccak256('0x00')]
    expect(await verify(stateRoot, carol, accountProof)).toEqual(account)
    const slots = storageProof.map(({ key, proof }) => verify(storageHash, key, proof))
    expect(await Promise.all(slots)).toEqual(['0x07', null])

    expect(await rpc('eth_getStorageValues', { [carol]: storageKeys })).toEqual({
      [carol]: [pad('0x07'), pad('0x00')],
    })

    expect(await client.getBlock({ blockNumber: 0n })).toEqual(genesis)
    const then = { address: carol, blockNumber: 0n }
    const absence = await client.getProof({ ...then, storageKeys })
    expect(await verify(genesis.stateRoot, carol, absence.accountProof)).toBeNull()
    expect(await client.getCode(then)).toBeUndefined()
    expect(await client.getStorageAt({ ...then, slot: '0x1' })).toBe(pad('0x00'))
    expect(await client.getTransaction({ hash: pooled })).toMatchObject({ blockHash: null })
  })

  test('additions to a balance all count, and the metadata follows the head', async () => {
    await Promise.all([1n, 2n].map((value) => client.addBalance({ address: carol, value })))
    expect(await client.getBalance({ address: carol })).toBe(3n)
    await expect(client.addBalance({ address: carol, value: maxUint256 })).rejects.toThrow('256')
    expect(await client.getMetadata()).toMatchObject({
      chainId: client.chain.id,
      latestBlockHash: (await client.getBlock()).hash,
      latestBlockNumber: 2n,
    })
  })

  test('a raised nonce drops what it passes and lets through what it reaches', async () => {
    const [passed, reached] = [await pay({ nonce: 2 }), await pay({ nonce: 5 })]
    await client.setNonce({ ...alice, nonce: 5 })
    expect(await rpc('eth_getTransactionByHash', passed)).toBeNull()
    expect(await client.getTransactionReceipt({ hash: reached })).toMatchObject({
      status: 'success',
    })
  })

  test('a dump loads into another chain with the same root, and a damaged one is refused', async () => {
    await pay()
    await client.setStorageAt({ address: carol, index: 1, value: pad('0x07') })
    const state = await client.dumpState()
    const other = await openTestChain()
    for (const damaged of [state.slice(0, -20), toHex('{"accounts":{"0x12":{}}}')])
      await expect(other.rpc('anvil_loadState', damaged)).rejects.toMatchObject({ code: -32602 })
    await other.client.loadState({ state })
    expect(other.chain.head.header).toMatchObject({
      number: 1n,
      stateRoot: (await client.getBlock()).stateRoot,
    })
  })
})

test('any address can be impersonated, a contract too, until that is stopped', async () => {
  await client.setCode({ address: carol, bytecode: '0x00' })
  await client.setBalance({ address: carol, value: parseEther('1') })
  const sendAs = (account) => pay({ account, to: bob.address })
  await expect(sendAs(carol)).rejects.toThrow('unknown account')

  await client.impersonateAccount({ address: carol })
  const hash = await sendAs(carol)
  expect(await client.getTransactionReceipt({ hash })).toMatchObject({ from: carol })
  expect(await client.getCode({ address: carol })).toBe('0x00')
  await client.stopImpersonatingAccount({ address: carol })
  await expect(sendAs(carol)).rejects.toThrow('unknown account')

  await rpc('anvil_autoImpersonateAccount', true)
  await sendAs(carol)
  expect(await client.getTransactionCount({ address: carol })).toBe(2)
})

describe('time', () => {
  beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: 1_800_000_000_000 }))
  const mineAndTell = async (options) => {
    await client.mine({ blocks: 1, ...options })
    return (await client.getBlock()).timestamp - 1_800_000_000n
  }

  test('a burst of blocks does not run ahead of the clock', async () => {
    expect(await mineAndTell({ blocks: 20 })).toBe(0n)
    await client.increaseTime({ seconds: 60 })
    expect(await mineAndTell()).toBe(60n)
    await rpc('evm_setTime', 1_000)
    expect(await mineAndTell()).toBe(60n)
  })

  test('the next timestamp is exact, outlives set-state calls, and moves the clock', async () => {
    await client.setNextBlockTimestamp({ timestamp: 1_800_000_500n })
    expect(clock.now()).toBe(1_800_000_500n)
    vi.advanceTimersByTime(3000)
    await client.setBalance({ address: carol, value: 1n })
    expect([await mineAndTell(), await mineAndTell()]).toEqual([500n, 503n])
    await expect(rpc('evm_setNextBlockTimestamp', 1_800_000_499)).rejects.toThrow('lower than')

    await client.setNextBlockTimestamp({ timestamp: 1_800_000_600n })
    await client.increaseTime({ seconds: 10 })
    expect(await mineAndTell()).toBe(610n)
  })

  test('intervals space the blocks, and take the clock along', async () => {
    expect(await mineAndTell({ blocks: 3, interval: 10 })).toBe(30n)
    await client.setBlockTimestampInterval({ interval: 7 })
    expect(await mineAndTell({ blocks: 2 })).toBe(44n)
    await client.removeBlockTimestampInterval()
    expect([await mineAndTell(), clock.offset]).toEqual([44n, 44n])
    await rpc('evm_mine', 1_800_000_100)
    expect(await mineAndTell()).toBe(100n)
    await client.setNextBlockTimestamp({ timestamp: 1_800_000_200n })
    expect(await mineAndTell({ blocks: 2, interval: 10 })).toBe(210n)
  })
})

test('coinbase, gas limit, base fee and least gas price can be set', async () => {
  await client.setCoinbase({ address: carol })
  await client.setBlockGasLimit({ gasLimit: 1_000_000n })
  await client.setNextBlockBaseFeePerGas({ baseFeePerGas: 0n })
  await pay({ value: 0n, gasPrice: 2n })
  expect(await client.getBlock()).toMatchObject({ gasLimit: 1_000_000n, baseFeePerGas: 0n })
  expect(await client.getBalance({ address: carol })).toBe(42_000n)
  await expect(pay({ gas: 1_000_001n })).rejects.toThrow('exceeds block gas limit')

  await client.setMinGasPrice({ gasPrice: parseGwei('50') })
  await expect(pay({ gasPrice: parseGwei('49') })).rejects.toThrow('underpriced')
  expect(await client.getGasPrice()).toBe(parseGwei('50'))
})

describe('rollback and reorg', () => {
  test('a rollback discards transactions, and never undoes a block that has been final', async () => {
    const hashes = [await pay(), await pay(), await pay(), await pay()]
    await expect(rpc('anvil_rollback', 5)).rejects.toThrow('more than the height')
    await expect(rpc('anvil_rollback', 3)).rejects.toThrow('block 2: it is final')
    await rpc('anvil_rollback', 2)
    await expect(rpc('anvil_rollback')).rejects.toThrow('block 2: it is final')

    for (const blockTag of ['latest', 'safe', 'finalized'])
      expect((await client.getBlock({ blockTag })).number).toBe(2n)
    expect(await client.getBalance({ address: carol })).toBe(2n)
    expect(await rpc('eth_getTransactionByHash', hashes[2])).toBeNull()
    expect(await rpc('eth_getBlockByNumber', '0x3')).toBeNull()
  })

  test('a reorg keeps the height, with the given transactions in the given blocks', async () => {
    const raw = await rpc('eth_signTransaction', { from: bob.address, to: carol, value: '0x10' })
    const dropped = await pay()
    await client.mine({ blocks: 1 })
    const request = { from: bob.address, to: carol, value: '0x20' }
    await rpc('anvil_reorg', {
      depth: 2,
      tx_block_pairs: [
        [request, 1],
        [raw, 0],
      ],
    })

    const balances = [1n, 2n].map((blockNumber) =>
      client.getBalance({ address: carol, blockNumber }),
    )
    expect(await Promise.all(balances)).toEqual([0x10n, 0x30n])
    expect(await client.getBlockNumber()).toBe(2n)
    expect(await rpc('eth_getTransactionByHash', dropped)).toBeNull()
  })

  test('a discarded transaction is still found in its side block, and traced', async () => {
    const hash = await pay()
    const receipt = await rpc('eth_getTransactionReceipt', hash)
    expect(await rpc('crossyard_findSideBlock', hash)).toBeNull()
    await rpc('anvil_rollback')
    for (const key of [hash, receipt.blockHash])
      expect(await rpc('crossyard_findSideBlock', key)).toMatchObject({
        transactions: [{ hash }],
        receipts: [receipt],
      })
    const trace = await rpc('debug_traceTransaction', hash, { tracer: 'callTracer' })
    expect(trace).toMatchObject({ to: carol, value: '0x1' })
  })

  test('an empty rival is a new block, and a bad one changes nothing', async () => {
    await client.mine({ blocks: 2 })
    const { hash } = await client.getBlock()
    await expect(rpc('anvil_reorg', 2, [[{ nonce: 4 }, 1]])).rejects.toThrow('nonce too high')
    await expect(rpc('anvil_reorg', 1, [[{}, 1]])).rejects.toMatchObject({ code: -32602 })
    expect((await client.getBlock()).hash).toBe(hash)
    await rpc('anvil_reorg', 1, [])
    expect((await client.getBlock()).hash).not.toBe(hash)
  })
})
