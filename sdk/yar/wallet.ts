import { type Address, type Chain, type Client, type Hash, isAddressEqual } from 'viem'
import { readContract } from 'viem/actions'
import { assertWalletChain, type Wallet } from '../actions/assertWalletChain.ts'
import { ensureAllowance } from '../actions/ensureAllowance.ts'
import { type Write, write } from '../actions/write.ts'
import { getChainSettings } from '../clients/chain.ts'
import { type ClientsParameter, getChainClient, resolveClients } from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { assertAdditions, requestContract } from './contracts.ts'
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
  const isOwn = isAddressEqual(account, wallet.account.address)
  if (!isOwn)
    await assertAdditions(
      wallet,
      'deposits for another account',
      'Let that account deposit itself.',
    )
  const value = await prepareDeposit(wallet, amount)
  const deposit = { ...requestContract(wallet), functionName: 'deposit', value } as const
  return mined(wallet, { ...deposit, args: isOwn ? [amount] : [account, amount] })
}

/** Sets an allowance, and waits until that is mined. */
export async function grantAllowance(
  wallet: Wallet,
  spender: Address,
  amount: bigint,
): Promise<Hash> {
  const approve = { ...requestContract(wallet), functionName: 'approve' } as const
  return mined(wallet, { ...approve, args: [spender, amount] })
}

/** Approves one YarTX, and waits until that is mined. */
export async function grantApproval(wallet: Wallet, yarTx: YarTx): Promise<Hash> {
  const approve = { ...requestContract(wallet), functionName: 'approve' } as const
  return mined(wallet, { ...approve, args: [yarTx] })
}

/** Sends, and gives the hash that was mined: another than the first if the user sped it up. */
export async function mined(wallet: Wallet, call: Write): Promise<Hash> {
  return (await write(wallet, call)).transactionHash
}
