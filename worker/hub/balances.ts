// A runtime's own coin, and the accounts that hold its fees.

import type { Address, Hex } from 'viem'
import { toModuleId } from '../../sdk/ismp/moduleChain/keys.ts'
import { uint256 } from '../store/fields.ts'
import { RefusedError } from './errors.ts'
import { type State, stateKey } from './state.ts'

/** Holds relayers' fees, until a timeout refunds them or the hub orders them paid out. */
export const escrowAccount = toModuleId('relayerFees')
/** Collects the protocol's fees. It is the id of the module that obeys the hub. */
export const treasuryAccount = toModuleId('protocolFees')

const balanceKey = (account: Address): Hex => stateKey('Balances', account)

export async function balanceOf(state: State, account: Address): Promise<bigint> {
  return (await state.getRecord(balanceKey(account), uint256)) ?? 0n
}

export async function credit(state: State, account: Address, amount: bigint): Promise<void> {
  await state.setRecord(balanceKey(account), (await balanceOf(state, account)) + amount)
}

export async function transfer(
  state: State,
  from: Address,
  to: Address,
  amount: bigint,
): Promise<void> {
  if (amount === 0n) return
  const balance = await balanceOf(state, from)
  if (amount < 0n || amount > balance)
    throw new RefusedError(
      'InsufficientBalance',
      `${from} has ${balance}, and cannot pay ${amount}`,
    )
  await credit(state, from, -amount)
  await credit(state, to, amount)
}
