// What the hub owes relayers. The tokens themselves stay in each source chain's host.

import type { Address, Hash } from 'viem'
import type { FeeAccount } from '../../../sdk/ismp/hubSchema.ts'
import { routeOf } from '../../../sdk/ismp/packet.ts'
import type { SentPacket } from '../../../sdk/ismp/types.ts'
import { uint256 } from '../../store/fields.ts'
import { feeAccountsRecord } from '../records.ts'
import { type State, stateKey } from '../state.ts'

export async function accountsOf(state: State, relayer: Address): Promise<FeeAccount[]> {
  return (await state.getRecord(stateKey('RelayerFees', relayer), feeAccountsRecord)) ?? []
}

export async function findAccount(
  state: State,
  relayer: Address,
  stateMachine: string,
): Promise<FeeAccount | undefined> {
  return (await accountsOf(state, relayer)).find((one) => one.stateMachine === stateMachine)
}

export async function putAccount(
  state: State,
  relayer: Address,
  account: FeeAccount,
): Promise<void> {
  const all = await accountsOf(state, relayer)
  const others = all.filter(({ stateMachine }) => stateMachine !== account.stateMachine)
  await state.setRecord(stateKey('RelayerFees', relayer), [...others, account])
}

export async function claimedFee(state: State, commitment: Hash): Promise<bigint> {
  return (await state.getRecord(stateKey('ClaimedFees', commitment), uint256)) ?? 0n
}

/**
 * Credits the part of a proven fee that nobody has had, and resolves `true` if there was one. A mere
 * flag would let anyone void a top-up, by claiming with a proof from before it.
 */
export async function creditFee(
  state: State,
  packet: SentPacket,
  relayer: Address,
  fee: bigint,
): Promise<boolean> {
  const commitment = state.config.rules.version.commitment(packet)
  const amount = fee - (await claimedFee(state, commitment))
  if (amount <= 0n) return false
  await state.setRecord(stateKey('ClaimedFees', commitment), fee)

  const stateMachine = routeOf(packet).source
  const opened = { stateMachine, balance: 0n, withdrawn: 0n, since: state.now }
  const account = (await findAccount(state, relayer, stateMachine)) ?? opened
  await putAccount(state, relayer, { ...account, balance: account.balance + amount })
  state.emit({ type: 'FeeAccumulated', commitment, stateMachine, relayer, amount })
  return true
}
