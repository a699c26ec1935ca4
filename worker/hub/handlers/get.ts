import { routeOf } from '../../../sdk/ismp/packet.ts'
import { debitBandwidth } from '../bandwidth.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { creditFee } from '../fees/accounts.ts'
import { announce, putMessage, send } from '../ledger.ts'
import type { State } from '../state.ts'
import { openProof, requireFresh } from './checks.ts'
import type { MessageOf } from './consensus.ts'

/** Answers GET requests from a proof of their destination's state. Nothing runs there. */
export async function handleGet(
  state: State,
  { packets, proof, valueProof, relayer }: MessageOf<'get'>,
): Promise<void> {
  if (!state.config.forwards)
    throw new RefusedError(
      'InvalidMessageDestination',
      `${state.config.stateMachine} answers no GET requests`,
    )
  await requireFresh(state, packets)
  for (const packet of packets) {
    const { source, dest } = routeOf(packet)
    if (source !== proof.stateMachine || dest !== valueProof.stateMachine)
      throw new RefusedError('WrongProofSource', `the proofs are not from ${source} and ${dest}`)
    if (packet.request.height !== valueProof.height)
      throw new RefusedError(
        'WrongProofHeight',
        `the request reads height ${packet.request.height}`,
      )
  }
  const source = await openProof(state, proof)
  const dest = await openProof(state, valueProof)
  await refuseOnError('InvalidProof', () => source.client.verifyMembership(source.proven, packets))

  for (const packet of packets) {
    const { request } = packet
    // Lower-case hex sorts as its bytes do.
    const keys = request.keys.toSorted()
    const found = await refuseOnError('InvalidProof', () =>
      dest.client.readState(dest.proven, keys),
    )
    const values = keys.map((key, index) => ({ key, value: found[index] ?? '0x' }))
    const response = { kind: 'getResponse', request, values } as const
    await debitBandwidth(state, response)
    await state.set(state.config.rules.version.hubReceiptKey(packet), relayer)
    announce(state, packet, 'Handled', { relayer })
    const responseId = await send(state, response)
    putMessage(state, { packet, received: state.evidence, responseId })

    if (state.config.rules.version.getFeePaidBy !== 'hub') continue
    const fee = await refuseOnError('InvalidProof', () =>
      source.client.readFee?.(source.proven, packet),
    )
    await creditFee(state, packet, relayer, fee ?? 0n)
  }
}
