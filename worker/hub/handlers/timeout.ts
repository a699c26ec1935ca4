import type { HubMessageRecord } from '../../../sdk/ismp/hubSchema.ts'
import { hasTimedOut, routeOf, senderOf } from '../../../sdk/ismp/packet.ts'
import type { SentPacket } from '../../../sdk/ismp/types.ts'
import { escrowAccount, transfer } from '../balances.ts'
import { respondedKey } from '../dispatcher.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { announce, findMessage, putMessage, sentKey } from '../ledger.ts'
import { runModule } from '../runModule.ts'
import type { State } from '../state.ts'
import { openProof, requireProxy, requireWitness } from './checks.ts'
import type { MessageOf } from './consensus.ts'

/** Withdraws messages that their destination had not received by the deadline. */
export async function handleTimeout(
  state: State,
  { packets, proof }: MessageOf<'timeout'>,
): Promise<void> {
  const { client, proven, timestamp } = await openProof(state, proof)
  for (const claimed of packets) {
    const id = state.config.rules.version.commitment(claimed)
    const record = await findMessage(state, id)
    if (!record || !(await state.get(sentKey(state, claimed))))
      throw new RefusedError('UnknownMessage', `${id} is not in flight from here`)
    // Ours, because the caller's could have its fields cut differently.
    const packet = record.packet as SentPacket
    if (packet.kind === 'getRequest') requireProxy(state, proof)
    else await requireWitness(state, proof, routeOf(packet).dest)
    if (!hasTimedOut(packet, timestamp))
      throw new RefusedError(
        'MessageNotTimedOut',
        `${id} was still in time at height ${proof.height}`,
      )
    await refuseOnError('InvalidProof', () => client.verifyNonDelivery(proven, [packet]))

    if (routeOf(packet).source !== state.config.stateMachine) await withdraw(state, packet, record)
    else
      await runModule(state, packet, senderOf(packet), async (module, context) => {
        await withdraw(state, packet, record)
        await module.onTimeout?.(packet, context)
      })
  }
}

async function withdraw(state: State, packet: SentPacket, record: HubMessageRecord): Promise<void> {
  await state.set(sentKey(state, packet), '0x')
  await state.set(state.config.rules.version.hubReceiptKey(packet), '0x')
  if (packet.kind === 'postResponse') await state.set(respondedKey(state, packet), '0x')
  if (record.escrow) await transfer(state, escrowAccount, record.escrow.payer, record.escrow.fee)
  putMessage(state, { ...record, timedOut: state.evidence })
  announce(state, packet, 'TimeoutHandled')
}
