import { parseEther, parseGwei, recoverMessageAddress, recoverTransactionAddress } from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import { alice, bob, chainId, openTestChain } from '../../../e2e/support/chain.ts'

const carol = '0x00000000000000000000000000000000000ca201'
const fees = { maxFeePerGas: parseGwei('10'), maxPriorityFeePerGas: parseGwei('1') }

let client
let rpc
beforeEach(async () => {
  ;({ client, rpc } = await openTestChain())
})

const sign = (fields, account = alice) =>
  account.signTransaction({ chainId, to: carol, gas: 21_000n, nonce: 0, ...fees, ...fields })
const send = async (fields, account) => rpc('eth_sendRawTransaction', await sign(fields, account))
const minedHashes = async () => (await client.getBlock()).transactions

describe('a refused transaction changes nothing', () => {
  test.each([
    [{ nonce: 0 }, 'nonce too low'],
    [{ value: parseEther('10000') }, 'insufficient funds'],
    [{ gas: 20_999n }, 'intrinsic gas too low'],
    [{ gas: 2n ** 24n + 1n }, 'EIP-7825'],
    [{ maxFeePerGas: 5n, maxPriorityFeePerGas: 0n }, 'less than block base fee'],
    [{ chainId: 1 }, 'invalid chain id'],
    [{ to: undefined, data: `0x${'00'.repeat(49_153)}`, gas: 10n ** 6n }, 'initcode size'],
    [{ blobVersionedHashes: [`0x01${'00'.repeat(31)}`], maxFeePerBlobGas: 9n }, 'takes no blobs'],
  ])('%#', async (fields, reason) => {
    await send({ value: 1n })
    const before = await client.getBlock()
    await expect(send({ nonce: 1, ...fields })).rejects.toMatchObject({
      code: -32003,
      message: expect.stringContaining(reason),
    })
    expect(await client.getBlock()).toEqual(before)
    expect(await client.getTxpoolStatus()).toEqual({ pending: 0, queued: 0 })
  })
})

test('a reverted transaction costs its gas and its nonce, and no more', async () => {
  const hash = await send({ to: undefined, data: '0x5f5ffd', gas: 60_000n, value: parseEther('1') })
  const { status, gasUsed, effectiveGasPrice } = await client.getTransactionReceipt({ hash })
  expect(status).toBe('reverted')
  expect(await client.getBalance(alice)).toBe(parseEther('10000') - gasUsed * effectiveGasPrice)
  expect(await client.getTransactionCount(alice)).toBe(1)
})

test('a transaction waits behind a nonce gap, and is mined when the gap closes', async () => {
  const [third, second] = [await send({ nonce: 2 }), await send({ nonce: 1 })]
  expect(await client.getTxpoolStatus()).toEqual({ pending: 0, queued: 2 })
  expect(await client.getTransactionCount({ ...alice, blockTag: 'pending' })).toBe(0)
  await expect(send({ nonce: 2 })).rejects.toThrow('already known')
  expect([await send({ nonce: 0 }), second, third]).toEqual(await minedHashes())
})

test('a transaction is found by its sender and nonce, mined or pooled', async () => {
  const hashes = []
  for (const nonce of [0, 1, 2, 4]) hashes[nonce] = await send({ nonce })
  await client.mine({ blocks: 3 })
  for (const nonce of [0, 1, 2, 3, 4]) {
    const found = await rpc('eth_getTransactionBySenderAndNonce', alice.address, nonce)
    expect(found?.hash).toBe(hashes[nonce])
  }
})

test('concurrent sends from an unlocked account get their own nonces', async () => {
  const sends = [1, 2, 3, 4].map(() => client.sendTransaction({ account: bob.address, to: carol }))
  expect(new Set(await Promise.all(sends)).size).toBe(4)
  expect(await client.getTransactionCount(bob)).toBe(4)
})

describe('with mining stopped', () => {
  beforeEach(() => client.setAutomine(false))

  test('a replacement must raise both fees by a tenth', async () => {
    const first = await send({})
    const raised = { maxFeePerGas: parseGwei('11'), maxPriorityFeePerGas: parseGwei('1.1') }
    await expect(send({ maxFeePerGas: raised.maxFeePerGas })).rejects.toThrow('underpriced')
    const second = await send(raised)
    expect(await rpc('eth_getTransactionByHash', first)).toBeNull()
    await client.mine({ blocks: 1 })
    expect(await minedHashes()).toEqual([second])
  })

  test('the best tip goes first, nonces stay in order, and the rest waits for room', async () => {
    await client.setBlockGasLimit({ gasLimit: 63_000n })
    const cheap = await send({})
    const dear = await send({ nonce: 1, maxPriorityFeePerGas: parseGwei('5') })
    const last = await send({ nonce: 2 })
    const middle = await send({ maxPriorityFeePerGas: parseGwei('2') }, bob)
    await client.mine({ blocks: 1 })
    expect(await minedHashes()).toEqual([middle, cheap, dear])
    await client.setAutomine(true)
    expect(await minedHashes()).toEqual([last])
  })

  test('the pending tag shows the pool, as it grows and shrinks', async () => {
    const pendingBalance = () => client.getBalance({ address: carol, blockTag: 'pending' })
    const first = await send({ value: 1n })
    expect(await pendingBalance()).toBe(1n)
    const second = await send({ value: 2n, nonce: 1 })
    expect(await pendingBalance()).toBe(3n)
    expect(await client.getBalance({ address: carol })).toBe(0n)
    expect(await client.getBlock({ blockTag: 'pending' })).toMatchObject({
      number: 1n,
      transactions: [first, second],
    })

    const sender = alice.address.toLowerCase()
    expect((await client.getTxpoolContent()).pending[sender][1].hash).toBe(second)
    await client.dropTransaction({ hash: first })
    expect(await pendingBalance()).toBe(0n)
    expect((await client.inspectTxpool()).queued[sender][1]).toContain(`${carol}: 2 wei`)
    await rpc('anvil_dropAllTransactions')
    expect(await client.getTxpoolStatus()).toEqual({ pending: 0, queued: 0 })
  })

  test('a transaction that can no longer pay is dropped, and no balance goes negative', async () => {
    const first = await send({ value: parseEther('6000') })
    await send({ value: parseEther('6000'), nonce: 1 })
    await client.mine({ blocks: 1 })
    expect(await minedHashes()).toEqual([first])
    expect(await client.getTxpoolStatus()).toEqual({ pending: 0, queued: 0 })
  })

  test('a transaction that the base fee outruns waits for it to fall', async () => {
    const hash = await send({})
    await client.setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('11') })
    await client.mine({ blocks: 1 })
    expect(await minedHashes()).toEqual([])
    await client.mine({ blocks: 1 })
    expect(await minedHashes()).toEqual([hash])
  })

  test('eth_sendRawTransactionSync waits for a block, or times out with the hash', async () => {
    const timedOut = await rpc('eth_sendRawTransactionSync', await sign({}), 5).catch(
      (error) => error,
    )
    expect(timedOut.code).toBe(4)
    const waiting = rpc('eth_sendRawTransactionSync', await sign({ nonce: 1 }))
    await expect.poll(() => client.getTxpoolStatus()).toEqual({ pending: 2, queued: 0 })
    await client.mine({ blocks: 1 })
    expect([timedOut.data, (await waiting).transactionHash]).toEqual(await minedHashes())
  })
})

test('the node signs for its accounts, and for no others', async () => {
  const serializedTransaction = await rpc('eth_signTransaction', { from: bob.address, to: carol })
  expect(await recoverTransactionAddress({ serializedTransaction })).toBe(bob.address)
  const signature = await rpc('eth_sign', bob.address, '0x6869')
  expect(await recoverMessageAddress({ message: 'hi', signature })).toBe(bob.address)
  expect(await rpc('eth_accounts')).toEqual(
    [alice, bob].map(({ address }) => address.toLowerCase()),
  )
  await expect(rpc('eth_sendTransaction', { from: carol })).rejects.toThrow(`no key for ${carol}`)
  await expect(rpc('personal_sign', '0x00', carol)).rejects.toThrow('unknown account')
})

test.each([
  ['legacy', { gasPrice: parseGwei('2') }],
  ['eip2930', { gasPrice: parseGwei('2'), accessList: [{ address: carol, storageKeys: [] }] }],
  ['eip1559', {}],
  ['eip7702', { authorizationList: [] }],
])('%s goes through viem, signed by the caller, the node or nobody', async (type, fields) => {
  if (type === 'eip7702')
    fields.authorizationList.push(
      await bob.signAuthorization({ address: carol, chainId, nonce: 0 }),
    )
  const sendAs = async (account) => {
    const hash = await client.sendTransaction({ account, to: carol, ...fields })
    expect(await client.getTransactionReceipt({ hash })).toMatchObject({ type, status: 'success' })
  }
  await sendAs(alice)
  await sendAs(alice.address)
  await client.impersonateAccount(alice)
  await sendAs(alice.address)
})
