// The hub's orders about a chain's fees: the calls that send them, and the module that obeys them.
import * as v from 'valibot'
import {
  concat,
  decodeAbiParameters,
  encodeAbiParameters,
  type Hex,
  hexToString,
  parseAbiParameters,
  slice,
} from 'viem'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { toModuleId } from '../../../sdk/ismp/moduleChain/keys.ts'
import { toChainId } from '../../../sdk/ismp/stateMachine.ts'
import { escrowAccount, treasuryAccount } from '../balances.ts'
import type { IsmpModule } from '../config.ts'
import { getStateMachine } from '../consensus/registry.ts'
import { createDispatcher, rateKey } from '../dispatcher.ts'
import { hubStateMachine } from '../hub.ts'
import { address, amount, stateMachine } from '../schemas.ts'
import { adminCall, type SignedCalls } from '../signedCalls.ts'
import type { State } from '../state.ts'

/** The first byte of an order. */
const orders = { relayerFees: '0x00', rate: '0x01', protocolFees: '0x02' } as const
const payoutAbi = parseAbiParameters('address beneficiary, uint256 amount')
const rateAbi = parseAbiParameters('uint256 perByteFee')
/** The hub's module that gives the orders. */
const governor = toModuleId('feeGovernor')

export const protocolFees: IsmpModule = {
  async onAccept({ source, from, body }, { balances, storage }) {
    if (hexToString(source) !== hubStateMachine || from !== governor)
      throw new Error('Only the hub gives orders about fees.')
    const [order, data] = [slice(body, 0, 1), slice(body, 1)]
    if (order === orders.rate) return storage.set(rateKey, data)
    const [beneficiary, amount] = decodeAbiParameters(payoutAbi, data)
    await balances.transfer(
      order === orders.relayerFees ? escrowAccount : treasuryAccount,
      beneficiary,
      amount,
    )
  },
}

const dest = v.pipe(
  stateMachine,
  v.check((id) => isModuleChain(toChainId(id)), 'expected a parachain or a solochain'),
)

async function sendOrder(state: State, dest: string, body: Hex[]): Promise<void> {
  await getStateMachine(state, dest)
  await createDispatcher(state, governor).dispatchPost({
    dest,
    to: treasuryAccount,
    body: concat(body),
  })
}

/** The hub's calls. */
export const feeOrderCalls: SignedCalls = {
  set_per_byte_fee: adminCall(
    v.object({ dest, perByteFee: amount }),
    (state, { dest, perByteFee }) =>
      sendOrder(state, dest, [orders.rate, encodeAbiParameters(rateAbi, [perByteFee])]),
  ),
  pay_out_fees: adminCall(
    v.object({
      dest,
      from: v.picklist(['relayerFees', 'protocolFees']),
      beneficiary: address,
      amount,
    }),
    (state, { dest, from, beneficiary, amount }) =>
      sendOrder(state, dest, [orders[from], encodeAbiParameters(payoutAbi, [beneficiary, amount])]),
  ),
}
