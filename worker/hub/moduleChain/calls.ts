// The calls that any account of a chain with modules may sign.
import * as v from 'valibot'
import type { Address, Hash } from 'viem'
import type { HubMessage } from '../../../sdk/ismp/hubSchema.ts'
import { receiverOf, senderOf } from '../../../sdk/ismp/packet.ts'
import { escrowAccount, transfer, treasuryAccount } from '../balances.ts'
import type { RuntimeConfig } from '../config.ts'
import { createDispatcher } from '../dispatcher.ts'
import { RefusedError } from '../errors.ts'
import { handleMessages } from '../handlers/handleMessages.ts'
import { findMessage, putMessage } from '../ledger.ts'
import { address, amount, batchOf, hash, hubMessage } from '../schemas.ts'
import { openCall, type SignedCalls } from '../signedCalls.ts'
import type { State } from '../state.ts'

/** What a signed `handle` costs for each proof, before its callbacks. */
const baseWeight = 10n ** 12n

function callbackWeights({ router }: RuntimeConfig, message: HubMessage): (bigint | undefined)[] {
  if (message.type === 'timeout')
    return message.packets.map((packet) => router(senderOf(packet))?.weights?.onTimeout)
  if (message.type !== 'post' && message.type !== 'getResponse') return []
  return message.packets.map(
    (packet) =>
      router(receiverOf(packet))?.weights?.[
        packet.kind === 'postRequest' ? 'onAccept' : 'onResponse'
      ],
  )
}

async function handle(
  state: State,
  { messages }: { messages: HubMessage[] },
  signer: Address,
): Promise<void> {
  if (!state.config.isHandleSigned)
    throw new RefusedError('UnknownCall', 'this chain takes messages by ismp_handleUnsigned')
  const weight = messages
    .flatMap((message) => [baseWeight, ...callbackWeights(state.config, message)])
    .reduce<bigint>((sum, one) => sum + (one ?? 0n), 0n)
  await transfer(state, signer, treasuryAccount, weight)
  await handleMessages(state, messages)
}

async function fund(
  state: State,
  { commitment, amount }: { commitment: Hash; amount: bigint },
  signer: Address,
): Promise<void> {
  const record = await findMessage(state, commitment)
  if (!record?.escrow || record.timedOut || record.responseId)
    throw new RefusedError('UnknownMessage', `${commitment} is not in flight from here`)
  await transfer(state, signer, escrowAccount, amount)
  const escrow = { ...record.escrow, fee: record.escrow.fee + amount }
  putMessage(state, { ...record, escrow })
  state.emit({ type: 'MessageFunded', commitment, fee: escrow.fee })
}

const dispatchers = {
  postRequest: 'dispatchPost',
  getRequest: 'dispatchGet',
  postResponse: 'dispatchPostResponse',
} as const

export const accountCalls: SignedCalls = {
  handle: openCall(v.object({ messages: batchOf(hubMessage) }), handle),
  fund_message: openCall(v.object({ commitment: hash, amount }), fund),
  transfer: openCall(v.object({ to: address, amount }), (state, { to, amount }, signer) =>
    transfer(state, signer, to, amount),
  ),
  // The dispatcher checks the rest. The signer pays, whoever the arguments name.
  dispatch: openCall(
    v.looseObject({ kind: v.picklist(['postRequest', 'getRequest', 'postResponse']) }),
    (state, args, signer) =>
      createDispatcher(state, signer)[dispatchers[args.kind]]({ ...args, payer: signer } as never),
  ),
}
