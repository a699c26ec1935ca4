// What the runtime accepts over JSON-RPC. Hex comes out in lower case.
import * as v from 'valibot'
import type { Hex } from 'viem'
import type { HubMessage } from '../../sdk/ismp/hubSchema.ts'
import { parseStateMachineId } from '../../sdk/ismp/stateMachine.ts'

function hexOf(length?: number): v.GenericSchema<string, Hex> {
  return v.pipe(
    v.string(),
    v.check(
      (text) =>
        /^0x[0-9a-f]*$/i.test(text) &&
        (length ? text.length === 2 + 2 * length : text.length % 2 === 0),
      `expected ${length ?? 'whole'} bytes in hex`,
    ),
    v.transform((text) => text.toLowerCase() as Hex),
  )
}

/** The most items in a list of messages, keys or headers, and the most blocks in a range. */
export const maxItems = 10_000

export function listOf<output>(
  item: v.GenericSchema<unknown, output>,
): v.GenericSchema<unknown, output[]> {
  return v.pipe(v.array(item), v.maxLength(maxItems, `expected at most ${maxItems} items`))
}

export const bytes = hexOf()
export const hash = hexOf(32)
export const address = hexOf(20)
export const consensusStateId = hexOf(4)

const notUint64 = 'expected a 64-bit integer, as a number or in decimal or hex text'
export const uint64 = v.pipe(
  v.union([v.string(), v.number()], notUint64),
  v.check((value) => /^(\d{1,20}|0x[0-9a-f]{1,16})$/i.test(String(value)), notUint64),
  v.transform((value) => BigInt(value)),
  v.maxValue(2n ** 64n - 1n, notUint64),
)

const notAmount = 'expected an amount, in decimal text'
export const amount = v.pipe(
  v.string(notAmount),
  v.regex(/^\d{1,77}$/, notAmount),
  v.transform((value) => BigInt(value)),
)

export const stateMachine = v.pipe(
  v.string(),
  v.check((id) => !!parseStateMachineId(id), 'expected a state machine id, such as EVM-1'),
)
export const stateMachineHeight = v.object({ stateMachine, height: uint64 })
export const blockTarget = v.object({
  minHeight: v.optional(uint64),
  minTimestamp: v.optional(uint64),
})

const requestFields = { source: bytes, dest: bytes, nonce: uint64, timeoutTimestamp: uint64 }
export const postRequest = v.object({ ...requestFields, from: bytes, to: bytes, body: bytes })
export const postPacket = v.variant('kind', [
  v.object({ kind: v.literal('postRequest'), request: postRequest }),
  v.object({
    kind: v.literal('postResponse'),
    request: postRequest,
    response: bytes,
    timeoutTimestamp: uint64,
  }),
])
const getPacket = v.object({
  kind: v.literal('getRequest'),
  request: v.object({
    ...requestFields,
    from: address,
    keys: listOf(bytes),
    height: uint64,
    context: bytes,
  }),
})
const getResponsePacket = v.object({
  kind: v.literal('getResponse'),
  request: getPacket.entries.request,
  values: listOf(v.object({ key: bytes, value: bytes })),
})
export const proof = v.object({ ...stateMachineHeight.entries, nodes: v.array(bytes) })

export function batchOf<output>(
  item: v.GenericSchema<unknown, output>,
): v.GenericSchema<unknown, output[]> {
  return v.pipe(listOf(item), v.nonEmpty('expected at least one'))
}

export const hubMessage: v.GenericSchema<unknown, HubMessage> = v.variant('type', [
  v.object({ type: v.literal('consensus'), consensusStateId, proof: bytes }),
  v.object({ type: v.literal('ancestry'), stateMachine, headers: listOf(bytes) }),
  v.object({ type: v.literal('fraudProof'), consensusStateId, first: bytes, second: bytes }),
  v.object({ type: v.literal('post'), packets: batchOf(postPacket), proof, relayer: address }),
  v.object({
    type: v.literal('get'),
    packets: batchOf(getPacket),
    proof,
    valueProof: proof,
    relayer: address,
  }),
  v.object({
    type: v.literal('getResponse'),
    packets: batchOf(getResponsePacket),
    proof,
    relayer: address,
  }),
  v.object({
    type: v.literal('timeout'),
    packets: batchOf(v.variant('kind', [postPacket, getPacket])),
    proof,
  }),
])
