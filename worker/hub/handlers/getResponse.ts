import { receiverOf, requestOf } from '../../../sdk/ismp/packet.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { announce, findMessage, putMessage, sentKey } from '../ledger.ts'
import { runModule } from '../runModule.ts'
import type { State } from '../state.ts'
import { openProof, requireProxy } from './checks.ts'
import type { MessageOf } from './consensus.ts'

/** Gives the hub's answers to the modules that asked. */
export async function handleGetResponse(
  state: State,
  { packets, proof, relayer }: MessageOf<'getResponse'>,
): Promise<void> {
  const { version } = state.config.rules
  requireProxy(state, proof)
  const { client, proven } = await openProof(state, proof)
  await refuseOnError('InvalidProof', () => client.verifyMembership(proven, packets))

  for (const packet of packets) {
    const request = requestOf(packet)
    const id = version.commitment(request)
    const record = await findMessage(state, id)
    if (!record || !(await state.get(sentKey(state, request))))
      throw new RefusedError('UnknownMessage', `${id} is not in flight from here`)
    if (record.responseId)
      throw new RefusedError('DuplicateMessage', `${id} has been answered already`)

    await runModule(state, packet, receiverOf(packet), async (module, context) => {
      putMessage(state, { ...record, responseId: version.commitment(packet) })
      putMessage(state, { packet, received: state.evidence })
      announce(state, request, 'Handled', { relayer })
      await module.onResponse?.(packet, context)
    })
  }
}
