import { type Abi, type Client, type TransactionReceipt, zeroAddress } from 'viem'
import { readContract } from 'viem/actions'
import { assertWalletChain, type Wallet } from '../actions/assertWalletChain.ts'
import { ensureAllowance } from '../actions/ensureAllowance.ts'
import { inTurn } from '../actions/inTurn.ts'
import { write } from '../actions/write.ts'
import { iSwapRouterAbi } from '../contracts/generated/ismp.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { ChainNotConfiguredError } from '../errors/network.ts'
import { hostOf } from './host.ts'
import { messagesInLogs } from './messages.ts'
import { findDriver } from './moduleChain/driver.ts'
import type { IsmpMessage } from './types.ts'
import { confirmVersion, type Dispatch, versionOf } from './version.ts'

export type PaymentParameter = {
  /** Default `feeToken`, which is approved as needed. With `native` the host swaps coin for it. */
  payWith?: 'feeToken' | 'native' | undefined
}

/** The coin for which the host buys `amount` of the fee token, if it has a router. */
export async function toNative(client: Client, amount: bigint): Promise<bigint | undefined> {
  if (amount === 0n) return 0n
  const [address, token] = await Promise.all([
    readContract(client, { ...hostOf(client), functionName: 'uniswapV2Router' }),
    readContract(client, { ...hostOf(client), functionName: 'feeToken' }),
  ])
  if (address === zeroAddress) return undefined
  const router = { address, abi: iSwapRouterAbi } as const
  const path = [await readContract(client, { ...router, functionName: 'WETH' }), token]
  return (
    await readContract(client, { ...router, functionName: 'getAmountsIn', args: [amount, path] })
  )[0]
}

/** All that an EVM host takes for a dispatch, in the fee token. */
export async function chargeFor(client: Client, dispatch: Dispatch): Promise<bigint> {
  const version = await confirmVersion(client)
  const fault = dispatch.kind === 'getRequest' && version.findFault(dispatch)
  if (fault) throw new InvalidArgumentError('keys', fault)
  return version.quote(client, hostOf(client).address, dispatch)
}

/** Calls the host, which takes `amount` of the fee token. Coin is sent exactly: the host keeps change. */
export function payHost(
  wallet: Wallet,
  call: { abi: Abi; functionName: string; args: readonly unknown[] },
  amount: bigint,
  { payWith = 'feeToken' }: PaymentParameter,
): Promise<TransactionReceipt> {
  const host = hostOf(wallet)
  return inTurn(wallet, async () => {
    let value: bigint | undefined
    if (payWith === 'native') {
      value = await toNative(wallet, amount)
      if (value === undefined) throw new ChainNotConfiguredError(wallet.chain, 'uniswapV2Router')
    } else if (payWith === 'feeToken') {
      const token = await readContract(wallet, { ...host, functionName: 'feeToken' })
      await ensureAllowance(wallet, { token, spender: host.address, amount })
    } else throw new InvalidArgumentError('payWith', "expected 'feeToken' or 'native'")
    return write(wallet, { ...call, address: host.address, value })
  })
}

export async function send<kind extends Dispatch['kind']>(
  client: Client,
  dispatch: Dispatch,
  payment: PaymentParameter,
): Promise<IsmpMessage<kind>> {
  const wallet = await assertWalletChain(client)
  const driver = findDriver(wallet)
  if (driver) return (await driver.dispatch(wallet, dispatch)) as IsmpMessage<kind>
  const charge = await chargeFor(wallet, dispatch)
  const call = {
    abi: versionOf(wallet.chain).dispatchAbi(dispatch.kind),
    functionName: 'dispatch',
    args: [dispatch],
  }
  const { logs } = await payHost(wallet, call, charge, payment)
  const [message] = messagesInLogs(wallet, logs)
  if (!message) throw new ChainNotConfiguredError(wallet.chain, 'contracts.ismpHost')
  return message as IsmpMessage<kind>
}
