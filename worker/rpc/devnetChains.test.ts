import { Bloom } from '@ethereumjs/vm'
import {
  createPublicClient,
  createTestClient,
  custom,
  encodeErrorResult,
  encodeFunctionData,
  erc20Abi,
  publicActions,
  toBytes,
  toHex,
  walletActions,
} from 'viem'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { deploy } from '../../e2e/support/chain.ts'
import { compileFile } from '../../e2e/support/solidity.ts'
import { createDevnet } from '../devnet/node.ts'

// The chains as a user meets them: through a whole devnet, with viem's default settings.

const { Workbench } = compileFile('e2e/contracts/Workbench.sol')
const { abi } = Workbench
const bump = (amount) => encodeFunctionData({ abi, functionName: 'bump', args: [amount] })

let devnet
let alpha
let beta
let address
beforeAll(async () => {
  devnet = await createDevnet()
  ;[alpha, beta] = [devnet.chains.alpha, devnet.chains.beta].map((chain) =>
    createTestClient({
      mode: 'anvil',
      chain,
      account: devnet.accounts[0],
      transport: devnet.transport(chain.id),
    })
      .extend(publicActions)
      .extend(walletActions),
  )
  address = await deploy(alpha, Workbench)
})
afterAll(() => devnet.close())

const send = (amount, account) =>
  alpha.sendTransaction({ to: address, data: bump(amount), account })

test('a revert keeps the hour skipped before the snapshot and forgets the day after, everywhere', async () => {
  const start = BigInt(Math.floor(Date.now() / 1000))
  await alpha.increaseTime({ seconds: 3600 })
  const id = await alpha.snapshot()
  const hash = await send(1n)
  await beta.setBalance({ address, value: 1n })
  await beta.increaseTime({ seconds: 86_400 })
  await alpha.mine({ blocks: 5 })
  await beta.revert({ id })

  for (const client of [alpha, beta]) {
    await client.mine({ blocks: 1 })
    const skipped = (await client.getBlock()).timestamp - start
    expect(skipped).toBeGreaterThanOrEqual(3600n)
    expect(skipped).toBeLessThan(7200n)
  }
  await expect(alpha.getTransaction({ hash })).rejects.toThrow('could not be found')
  expect(await beta.getBalance({ address })).toBe(0n)
})

test('a revert restores the pool and keeps the mining mode, and filters go on', async () => {
  const filter = await alpha.createEventFilter({ address })
  await alpha.setAutomine(false)
  const pooled = await send(1n)
  const id = await alpha.snapshot()
  await alpha.setAutomine(true)
  await send(2n)
  await alpha.revert({ id })

  expect(await alpha.getAutomine()).toBe(true)
  await alpha.waitForTransactionReceipt({ hash: pooled })
  const next = await send(3n)
  const changes = await alpha.getFilterChanges({ filter })
  expect(changes.map((log) => log.transactionHash)).toEqual([pooled, next])
})

test('with mining stopped, three sends without nonces wait, and land in order', async () => {
  const account = devnet.accounts[1]
  await alpha.setAutomine(false)
  onTestFinished(() => alpha.setAutomine(true))
  const hashes = [await send(1n, account), await send(2n, account.address), await send(3n, account)]

  expect(await alpha.getTransactionCount({ ...account, blockTag: 'pending' })).toBe(3)
  expect(await alpha.getTransactionCount(account)).toBe(0)
  expect(
    await alpha.estimateGas({ account, to: address, data: bump(1n), nonce: 9 }),
  ).toBeGreaterThan(21_000n)
  await alpha.mine({ blocks: 1 })
  expect((await alpha.getBlock()).transactions).toEqual(hashes)
})

test("a log filter reports the old log as removed, then the rival block's", async () => {
  const filter = await alpha.createContractEventFilter({ address, abi })
  const changes = async () =>
    (await alpha.getFilterChanges({ filter })).map(({ args, removed }) => [args.amount, removed])
  await send(1n)
  expect(await changes()).toEqual([[1n, false]])
  await alpha.request({
    method: 'anvil_reorg',
    params: [1, [[{ to: address, data: bump(2n) }, 0]]],
  })
  expect(await changes()).toEqual([
    [1n, true],
    [2n, false],
  ])
})

test('a custom error has code 3 and hex data, and viem names it', async () => {
  const provider = devnet.provider(alpha.chain.id)
  for (const method of ['eth_call', 'eth_estimateGas'])
    await expect(
      provider.request({ method, params: [{ to: address, data: bump(101n) }] }),
    ).rejects.toMatchObject({
      code: 3,
      data: encodeErrorResult({ abi, errorName: 'TooMuch', args: [101n, 100n] }),
    })
  const call = { address, abi, functionName: 'bump', args: [101n] }
  for (const action of [alpha.simulateContract, alpha.estimateContractGas])
    await expect(action(call)).rejects.toMatchObject({
      cause: { data: { errorName: 'TooMuch', args: [101n, 100n] } },
    })
})

test('receipt, bloom, range query and block-hash query agree, however it was sent', async () => {
  for (const account of [devnet.accounts[2], devnet.accounts[2].address]) {
    const { logs, logsBloom, blockHash, blockNumber } = await alpha.getTransactionReceipt({
      hash: await send(1n, account),
    })
    const bloom = new Bloom()
    for (const value of [logs[0].address, ...logs[0].topics]) bloom.add(toBytes(value))
    expect(logsBloom).toBe(toHex(bloom.bitvector))
    expect(await alpha.getBlock({ blockHash })).toMatchObject({ logsBloom })
    expect(await alpha.getLogs({ address, fromBlock: blockNumber })).toEqual(logs)
    expect(await alpha.getLogs({ blockHash })).toEqual(logs)
  }
})

test('multicall works on a fresh chain', async () => {
  const token = { address: beta.chain.contracts.feeToken.address, abi: erc20Abi }
  const contracts = [
    { ...token, functionName: 'decimals' },
    { ...token, functionName: 'transfer', args: [address, 1n] },
  ]
  expect(await beta.multicall({ contracts })).toMatchObject([{ result: 18 }, { status: 'failure' }])
})

test('a default viem client polls fast, and does not retry a refusal', async () => {
  const provider = devnet.provider(alpha.chain.id)
  const request = vi.fn((args) => provider.request(args))
  const client = createPublicClient({ chain: alpha.chain, transport: custom({ request }) })
  expect(client.pollingInterval).toBeLessThanOrEqual(500)

  const serializedTransaction = await alpha.request({
    method: 'eth_getRawTransactionByHash',
    params: [await send(1n)],
  })
  request.mockClear()
  await expect(
    client.request({ method: 'eth_sendRawTransaction', params: [serializedTransaction] }),
  ).rejects.toThrow('nonce too low')
  await expect(client.getBalance({ address, blockNumber: 999n })).rejects.toThrow(
    'header not found',
  )
  expect(request).toHaveBeenCalledTimes(2)
})

test.each([[{ jsonRpcUrl: 'x' }], [{ blockNumber: 1 }], [{ forking: { blockNumber: 1 } }]])(
  'a reset to the fork %j is refused',
  async (options) => {
    const reset = alpha.request({ method: 'anvil_reset', params: [options] })
    await expect(reset).rejects.toThrow('cannot fork')
  },
)
