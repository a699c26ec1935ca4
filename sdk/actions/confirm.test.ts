import { createWalletClient, custom, parseGwei } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { createDevnet } from '../../worker/devnet/node.ts'
import { confirm } from './confirm.ts'

const devnet = await createDevnet()
afterAll(() => devnet.close())
const { alpha } = devnet.chains
const [account] = devnet.accounts
const provider = devnet.provider(alpha.id)
// As wagmi builds one: its transport tells of no changes.
const transport = custom(provider, { retryCount: 0 })
const wallet = createWalletClient({ account, chain: alpha, transport, pollingInterval: 20 })
await provider.request({ method: 'evm_setAutomine', params: [false] })

/** Sends, and resolves once `confirm` has seen the transaction in the pool. */
async function sendAndWait() {
  const nonce = await devnet.client(alpha.id).getTransactionCount(account)
  const hash = await wallet.sendTransaction({ to: account.address, nonce })
  const asked = []
  const request = (args) => wallet.request(args).finally(() => asked.push(args.method))
  const ending = confirm({ ...wallet, request }, hash).catch((error) => error)
  await expect.poll(() => asked).toContain('eth_blockNumber')
  return { nonce, ending }
}

test('it follows a fee bump, and refuses any other replacement', async () => {
  for (const value of [0n, 1n]) {
    const { nonce, ending } = await sendAndWait()
    const fees = { maxFeePerGas: parseGwei('50'), maxPriorityFeePerGas: parseGwei('5') }
    const transactionHash = await wallet.sendTransaction({
      to: account.address,
      nonce,
      value,
      ...fees,
    })
    await provider.request({ method: 'evm_mine' })
    expect(await ending).toMatchObject(
      value ? { shortMessage: expect.stringContaining('was replaced') } : { transactionHash },
    )
  }
})

test('it fails once a revert has taken the transaction away', async () => {
  const snapshot = await devnet.snapshot()
  const { ending } = await sendAndWait()
  await devnet.revert(snapshot)
  expect((await ending).shortMessage).toContain('was dropped')
})

test('it fails once the devnet closes, and so lets the process exit', async () => {
  const { ending } = await sendAndWait()
  await devnet.close()
  expect((await ending).walk().name).toBe('DevnetClosedError')
})
