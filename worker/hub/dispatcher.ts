import * as v from 'valibot'
import { type Address, type Hash, type Hex, size, stringToHex } from 'viem'
import { minimumBytes } from '../../sdk/ismp/moduleChain/dispatch.ts'
import { moduleStorageKey } from '../../sdk/ismp/moduleChain/keys.ts'
import { findEvmFault, requestOf, routeOf } from '../../sdk/ismp/packet.ts'
import { toEvmChainId } from '../../sdk/ismp/stateMachine.ts'
import type { IsmpPacket, SentPacket } from '../../sdk/ismp/types.ts'
import { toWire } from '../../sdk/ismp/wire.ts'
import { parseParameter } from '../rpc/handler.ts'
import * as field from '../store/fields.ts'
import { escrowAccount, transfer, treasuryAccount } from './balances.ts'
import type { Dispatcher } from './config.ts'
import { RefusedError } from './errors.ts'
import { findMessage, putMessage, send } from './ledger.ts'
import { address, amount, batchOf, bytes, postRequest, stateMachine, uint64 } from './schemas.ts'
import { type State, stateKey } from './state.ts'

const nonceKey = stringToHex('Nonce')
/** In the storage of the module `protocolFees`, which sets it at the hub's order. */
export const rateKey = stringToHex('perByteFee')

const terms = {
  // The time is added to it, and the sum must fit 64 bits.
  timeout: v.optional(v.pipe(uint64, v.maxValue(2n ** 63n)), 0),
  fee: v.optional(amount, '0'),
  payer: v.optional(address),
}
const termsSchema = v.object(terms)
const postSchema = v.object({ ...terms, dest: stateMachine, to: bytes, body: bytes })
const getSchema = v.object({
  ...terms,
  dest: stateMachine,
  keys: batchOf(bytes),
  height: uint64,
  context: v.optional(bytes, '0x'),
})
const responseSchema = v.object({ ...terms, request: postRequest, response: bytes })

type Terms = v.InferOutput<typeof termsSchema>

/** Set while a response to the packet's request stands. */
export function respondedKey({ config }: State, packet: IsmpPacket): Hex {
  return stateKey('Responded', config.rules.version.commitment(requestOf(packet)))
}

export async function perByteFeeOf(state: State): Promise<bigint> {
  return BigInt((await state.get(moduleStorageKey({ module: treasuryAccount, key: rateKey }))) ?? 0)
}

/** Sends for the module or account `from`, and charges the fees. Modules are untyped, so it checks all. */
export function createDispatcher(state: State, from: Address, defaultPayer = from): Dispatcher {
  const { stateMachine: own, rules } = state.config
  const deadline = ({ timeout }: Terms): bigint => (timeout === 0n ? 0n : state.now + timeout)

  async function newRequest(
    dispatch: Terms & { dest: string },
  ): Promise<{ source: Hex; dest: Hex; nonce: bigint; from: Address; timeoutTimestamp: bigint }> {
    const nonce = (await state.getRecord(nonceKey, field.uint64)) ?? 0n
    await state.setRecord(nonceKey, nonce + 1n)
    const route = { source: stringToHex(own), dest: stringToHex(dispatch.dest) }
    return {
      ...route,
      nonce,
      from: from.toLowerCase() as Address,
      timeoutTimestamp: deadline(dispatch),
    }
  }

  async function charge(
    packet: SentPacket,
    payload: Hex,
    { fee, payer = defaultPayer }: Terms,
  ): Promise<Hash> {
    const { dest } = routeOf(packet)
    if (dest === own)
      throw new RefusedError('InvalidMessageDestination', `${own} cannot send to itself`)
    const fault = toEvmChainId(dest) !== undefined && findEvmFault(packet)
    if (fault)
      throw new RefusedError('MalformedMessage', `${dest} cannot take it, because ${fault}`)
    const length = BigInt(Math.max(minimumBytes, size(payload)))
    await transfer(state, payer, treasuryAccount, length * (await perByteFeeOf(state)))
    await transfer(state, payer, escrowAccount, fee)
    return send(state, packet, { fee, payer })
  }

  return {
    async dispatchPost(input) {
      const post = parseParameter('post', postSchema, toWire(input))
      const request = { ...(await newRequest(post)), to: post.to, body: post.body }
      return charge({ kind: 'postRequest', request }, post.body, post)
    },

    async dispatchGet(input) {
      const { keys, height, context, ...get } = parseParameter('get', getSchema, toWire(input))
      const request = { ...(await newRequest(get)), keys, height, context }
      return charge({ kind: 'getRequest', request }, context, get)
    },

    async dispatchPostResponse(input) {
      const { request, response, ...post } = parseParameter('post', responseSchema, toWire(input))
      const id = rules.version.commitment({ kind: 'postRequest', request })
      const record = await findMessage(state, id)
      const packet = record?.packet
      const isOurs = packet?.kind === 'postRequest' && routeOf(packet).dest === own
      if (!record || !isOurs || packet.request.to !== from.toLowerCase())
        throw new RefusedError('UnknownMessage', `${from} has not received the request ${id}`)
      if (await state.get(respondedKey(state, packet)))
        throw new RefusedError('DuplicateMessage', `the request ${id} has a response already`)
      await state.set(respondedKey(state, packet), '0x01')
      const answer = { request: packet.request, response, timeoutTimestamp: deadline(post) }
      const responseId = await charge({ kind: 'postResponse', ...answer }, response, post)
      putMessage(state, { ...record, responseId })
      return responseId
    },
  }
}
