import { erc20Abi, parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { afterAll, expect, test } from 'vitest'
import { walletOf } from '../../../e2e/support/devnet.ts'
import { getBalances } from '../../../sdk/index.ts'
import { createDevnet } from '../../devnet/node.ts'
import { systemAccount } from '../accounts.ts'

const devnet = await createDevnet({
  chains: { alpha: {}, beta: {} },
  yar: { feeTokens: { beta: {} } },
})
afterAll(() => devnet.close())
const { alpha, beta, yar } = devnet.chains
const newAddress = () => privateKeyToAddress(generatePrivateKey())

test('it gives coin and every token that a chain takes as fees', async () => {
  const address = newAddress()
  await devnet.faucet(address)
  const share = { coin: parseEther('10000'), feeToken: parseEther('10000') }
  expect(await getBalances(devnet.clients, { address })).toEqual({
    chains: { [alpha.id]: share, [beta.id]: share, [yar.id]: share },
    deposit: 0n,
  })
  const balanceOf = { abi: erc20Abi, functionName: 'balanceOf', args: [address] }
  expect(
    await devnet.client(beta.id).readContract({ ...beta.contracts.yarFeeToken, ...balanceOf }),
  ).toBe(10_000_000_000n)
})

test('calls made together all pay, on the chosen chain alone', async () => {
  const address = newAddress()
  await Promise.all(
    [1n, 2n, 4n].map((value) => devnet.faucet(address, { chainId: alpha.id, value })),
  )
  const { chains } = await getBalances(devnet.clients, { address })
  expect([chains[alpha.id].coin, chains[beta.id].coin]).toEqual([7n, 0n])
})

test('it still gives coin once the YAR fee token has run out', async () => {
  const admin = walletOf(devnet, beta, systemAccount('admin'))
  const token = { ...beta.contracts.yarFeeToken, abi: erc20Abi }
  const stock = await devnet
    .client(beta.id)
    .readContract({ ...token, functionName: 'balanceOf', args: [admin.account.address] })
  await admin.writeContract({ ...token, functionName: 'transfer', args: [newAddress(), stock] })

  const address = newAddress()
  await devnet.faucet(address, { chainId: beta.id, value: 1n })
  expect(await devnet.client(beta.id).getBalance({ address })).toBe(1n)
})

test.each([
  ['0x1234', {}, 'Invalid `address`'],
  [newAddress(), { value: -1n }, 'Invalid `value`'],
  [newAddress(), { value: 1 }, 'Invalid `value`'],
  [newAddress(), { chainId: 1 }, 'no chain with the id 1'],
])('it refuses bad input %#', async (address, options, problem) => {
  await expect(devnet.faucet(address, options)).rejects.toThrow(problem)
})
