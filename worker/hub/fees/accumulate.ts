import type { FeeClaim } from '../../../sdk/ismp/hubSchema.ts'
import { routeOf } from '../../../sdk/ismp/packet.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { openProof, requireWitness } from '../handlers/checks.ts'
import { findMessage } from '../ledger.ts'
import type { State } from '../state.ts'
import { creditFee } from './accounts.ts'

/** Credits each fee to the relayer that its receipt names, whoever submits the proofs. */
export async function accumulateFees(
  state: State,
  { commitments, sourceProof, receiptProof }: FeeClaim,
): Promise<void> {
  const source = await openProof(state, sourceProof)
  const receiver = await openProof(state, receiptProof)
  let hasCredited = false
  for (const commitment of commitments) {
    const { packet, timedOut } = (await findMessage(state, commitment)) ?? {}
    // A response that timed out shares its receipt's slot with the one that replaced it.
    if (!packet || timedOut || packet.kind === 'getResponse') continue
    const isGet = packet.kind === 'getRequest'
    if (isGet && state.config.rules.version.getFeePaidBy === 'host') continue
    const route = routeOf(packet)
    await requireWitness(state, sourceProof, route.source)
    await requireWitness(state, receiptProof, isGet ? route.source : route.dest)

    const [fee, relayer] = await refuseOnError('InvalidProof', () =>
      Promise.all([
        source.client.readFee?.(source.proven, packet),
        receiver.client.readRelayer?.(receiver.proven, packet),
      ]),
    )
    if (fee && relayer && (await creditFee(state, packet, relayer, fee))) hasCredited = true
  }
  if (!hasCredited)
    throw new RefusedError(
      'NothingToClaim',
      'each message is unknown, undelivered, free or claimed',
    )
}
