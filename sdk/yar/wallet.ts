import type { Address, Chain, Client, Hash } from 'viem'
import { readContract, writeContract } from 'viem/actions'
import { assertWalletChain, type Wallet } from '../actions/assertWalletChain.ts'
import { confirm } from '../actions/confirm.ts'
import { ensureAllowance } from '../actions/ensureAllowance.ts'
import { getChainSettings } from '../clients/chain.ts'
import { type ClientsParameter, getChainClient, resolveClients } from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { requestContract } from './contracts.ts'
import { hashYarTx, type YarTx } from './yarTx.ts'

export type ChainParameter = {
  /** The chain that the wallet must be on. Defaults to the client's. */
  chain?: Chain | undefined
}

export type WriteParameters = ChainParameter & ClientsParameter

/** Checks that `client` is a wallet on the chain with this id. */
export function assertWalletOn(
  client: Client,
  chainId: number | bigint,
  parameters: ClientsParameter,
): Promise<Wallet> {
  const { chain } = getChainClient(resolveClients(client, parameters), chainId)
  return assertWalletChain(client, chain)
}

export function assertOwnAddress({ account }: Wallet, argument: string, address: Address): void {
  if (address.toLowerCase() !== account.address.toLowerCase())
    throw new InvalidArgumentError(argument, `expected the wallet's account, ${account.address}`)
}

/** Whether another payer has approved this very YarTX. */
export async function hasApproval(wallet: Wallet, yarTx: YarTx): Promise<boolean> {
  if (yarTx.payer === yarTx.sender) return false
  const args = [yarTx.payer, yarTx.sender, hashYarTx({ ...yarTx, _nonce: 0n })] as const
  return readContract(wallet, { ...requestContract(wallet), functionName: 'approvals', args })
}

/** Approves the fee token where the chain has one. Resolves to the coin that the deposit must carry. */
export async function prepareDeposit(wallet: Wallet, amount: bigint): Promise<bigint> {
  const token = getChainSettings(wallet.chain).yar?.feeToken?.address
  if (!token) return amount
  await ensureAllowance(wallet, { token, spender: requestContract(wallet).address, amount })
  return 0n
}

/** Deposits for `account` in a transaction of its own, and waits until that is mined. */
export async function makeDeposit(wallet: Wallet, account: Address, amount: bigint): Promise<Hash> {
  const value = await prepareDeposit(wallet, amount)
  const deposit = { ...requestContract(wallet), functionName: 'deposit', value } as const
  // YAR's own contract has only the first form.
  const hash =
    account.toLowerCase() === wallet.account.address.toLowerCase()
      ? await writeContract(wallet, { ...deposit, args: [amount] })
      : await writeContract(wallet, { ...deposit, args: [account, amount] })
  return mined(wallet, hash)
}

/** Sets an allowance, and waits until that is mined. */
export async function grantAllowance(
  wallet: Wallet,
  spender: Address,
  amount: bigint,
): Promise<Hash> {
  const approve = { ...requestContract(wallet), functionName: 'approve' } as const
  return mined(wallet, await writeContract(wallet, { ...approve, args: [spender, amount] }))
}

/** Approves one YarTX, and waits until that is mined. */
export async function grantApproval(wallet: Wallet, yarTx: YarTx): Promise<Hash> {
  const approve = { ...requestContract(wallet), functionName: 'approve' } as const
  return mined(wallet, await writeContract(wallet, { ...approve, args: [yarTx] }))
}

/** The hash under which a transaction was mined. It differs if the user sped it up. */
export async function mined(wallet: Wallet, hash: Hash): Promise<Hash> {
  return (await confirm(wallet, hash)).transactionHash
}
