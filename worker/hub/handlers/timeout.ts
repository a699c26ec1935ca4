import type { HubMessageRecord, StateProof } from '../../../sdk/ismp/hubSchema.ts'
import { digestOf, nonDeliveryKey } from '../../../sdk/ismp/moduleChain/keys.ts'
import { hasTimedOut, routeOf, senderOf } from '../../../sdk/ismp/packet.ts'
import type { SentPacket } from '../../../sdk/ismp/types.ts'
import { escrowAccount, transfer } from '../balances.ts'
import { respondedKey } from '../dispatcher.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { announce, canBypassHub, findMessage, putMessage, sentKey } from '../ledger.ts'
import { runModule } from '../runModule.ts'
import type { State } from '../state.ts'
import { type OpenedProof, openProof, requireProxy, requireWitness } from './checks.ts'
import type { MessageOf } from './consensus.ts'

type Evidence = OpenedProof & { proof: StateProof }

/** Withdraws messages that their destination had not received by the deadline. */
export async function handleTimeout(
  state: State,
  { packets, proof }: MessageOf<'timeout'>,
): Promise<void> {
  const evidence = { ...(await openProof(state, proof)), proof }
  for (const packet of packets) {
    const id = await refuseOnError('MalformedMessage', () =>
      state.config.rules.version.commitment(packet),
    )
    const record = (await state.get(sentKey(state, packet))) && (await findMessage(state, id))
    if (state.config.forwards && canBypassHub(state, packet))
      await attest(state, packet, record, evidence)
    else if (record) await timeOut(state, record, evidence)
    else throw new RefusedError('UnknownMessage', `${id} is not in flight from here`)
  }
}

async function timeOut(state: State, record: HubMessageRecord, evidence: Evidence): Promise<void> {
  // Ours, because the caller's could have its fields cut differently.
  const packet = record.packet as SentPacket
  await requireUndelivered(state, packet, evidence)
  if (routeOf(packet).source !== state.config.stateMachine) return withdraw(state, record, evidence)
  await runModule(state, packet, senderOf(packet), async (module, context) => {
    await withdraw(state, record, evidence)
    await module.onTimeout?.(packet, context)
  })
}

/** The hub's word for the source, whether or not the packet came this way. */
async function attest(
  state: State,
  packet: SentPacket,
  record: HubMessageRecord | undefined,
  evidence: Evidence,
): Promise<void> {
  if (await state.get(nonDeliveryKey(packet)))
    throw new RefusedError('DuplicateMessage', 'the hub has verified this timeout already')
  await requireUndelivered(state, packet, evidence)
  await state.setRecord(nonDeliveryKey(packet), state.evidence)
  if (record && digestOf(record.packet) === digestOf(packet))
    await withdraw(state, record, evidence)
  else announce(state, packet, 'TimeoutHandled')
}

async function requireUndelivered(
  state: State,
  packet: SentPacket,
  { proof, client, proven, timestamp }: Evidence,
): Promise<void> {
  const id = state.config.rules.version.commitment(packet)
  const { dest } = routeOf(packet)
  if (packet.kind === 'getRequest') requireProxy(state, proof)
  else await requireWitness(state, proof, dest)
  if (!hasTimedOut(packet, timestamp))
    throw new RefusedError(
      'MessageNotTimedOut',
      `${id} was still in time at height ${proof.height}`,
    )
  if (proof.stateMachine === dest || !canBypassHub(state, packet))
    return refuseOnError('InvalidProof', () => client.verifyNonDelivery(proven, [packet]))

  // A proof that lacks the key shows no more than one in which it is empty.
  const [word = '0x'] = await client.readState(proven, [nonDeliveryKey(packet)]).catch(() => [])
  if (word === '0x')
    throw new RefusedError(
      'WrongProofSource',
      `${id} may have gone straight to ${dest}, and the proof does not show that the hub has verified its timeout there`,
    )
}

async function withdraw(
  state: State,
  record: HubMessageRecord,
  { proof }: Evidence,
): Promise<void> {
  const packet = record.packet as SentPacket
  await state.set(sentKey(state, packet), '0x')
  await state.set(state.config.rules.version.hubReceiptKey(packet), '0x')
  if (packet.kind === 'postResponse') await state.set(respondedKey(state, packet), '0x')
  if (record.escrow) await transfer(state, escrowAccount, record.escrow.payer, record.escrow.fee)
  putMessage(state, { ...record, timedOut: state.evidence, timeoutWitness: proof.stateMachine })
  announce(state, packet, 'TimeoutHandled')
}
