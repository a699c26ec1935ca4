import type { Address } from 'viem'
import { receiverOf, requestOf, routeOf } from '../../../sdk/ismp/packet.ts'
import type { PostPacket } from '../../../sdk/ismp/types.ts'
import { debitBandwidth } from '../bandwidth.ts'
import { findStateMachine } from '../consensus/registry.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { announce, canBypassHub, putMessage, send, sentKey } from '../ledger.ts'
import { runModule } from '../runModule.ts'
import type { State } from '../state.ts'
import { openProof, requireFresh, requireWitness } from './checks.ts'
import type { MessageOf } from './consensus.ts'

/** POST requests and responses: each goes to a module here, or on to its destination. */
export async function handlePost(
  state: State,
  { packets, proof, relayer }: MessageOf<'post'>,
): Promise<void> {
  const { client, proven } = await openProof(state, proof)
  await requireFresh(state, packets)
  for (const packet of packets) {
    const { source, dest } = routeOf(packet)
    const mustKnowRequest =
      packet.kind === 'postResponse' && !(state.config.forwards && canBypassHub(state, packet))
    if (mustKnowRequest && !(await state.get(sentKey(state, requestOf(packet)))))
      throw new RefusedError(
        'UnknownMessage',
        'the response answers a request that did not pass here',
      )
    await requireRoute(state, dest)
    await requireWitness(state, proof, source)
  }
  await refuseOnError('InvalidProof', () => client.verifyMembership(proven, packets))
  for (const packet of packets) await accept(state, packet, relayer)
}

/** A packet for a chain that we do not follow could be neither delivered nor timed out. */
async function requireRoute(state: State, dest: string): Promise<void> {
  const { stateMachine, forwards } = state.config
  if (dest === stateMachine || (forwards && (await findStateMachine(state, dest)))) return
  throw new RefusedError(
    'InvalidMessageDestination',
    `${stateMachine} takes no messages for ${dest}`,
  )
}

async function accept(state: State, packet: PostPacket, relayer: Address): Promise<void> {
  await debitBandwidth(state, packet)
  const storeReceipt = async (): Promise<void> => {
    await state.set(state.config.rules.version.hubReceiptKey(packet), relayer)
    announce(state, packet, 'Handled', { relayer })
  }
  if (routeOf(packet).dest !== state.config.stateMachine) {
    await storeReceipt()
    await send(state, packet)
    return
  }
  await runModule(state, packet, receiverOf(packet), async (module, context) => {
    await storeReceipt()
    putMessage(state, { packet, received: state.evidence })
    if (packet.kind === 'postResponse') await module.onResponse?.(packet, context)
    else if (module.onAccept) await module.onAccept(packet.request, context)
    else throw new Error(`No module at ${context.id} accepts requests.`)
  })
}
