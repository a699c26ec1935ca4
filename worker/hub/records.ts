// What a runtime stores.
import * as v from 'valibot'
import type {
  Bandwidth,
  FeeAccount,
  HubEvent,
  HubEvidence,
  HubHeader,
  HubMessageRecord,
  StateMachineUpdate,
} from '../../sdk/ismp/hubSchema.ts'
import { address, count, hash, hex, uint64, uint256 } from '../store/fields.ts'
import type { RecordSchema } from '../store/records.ts'

const route = { source: hex, dest: hex, nonce: uint64, timeoutTimestamp: uint64 }
const postRequest = v.object({ ...route, from: hex, to: hex, body: hex })
const getRequest = v.object({
  ...route,
  from: address,
  keys: v.array(hex),
  height: uint64,
  context: hex,
})

/** The fields of each kind of packet that an app dispatches. */
export const packetFields = {
  postRequest: { kind: v.literal('postRequest'), request: postRequest },
  postResponse: {
    kind: v.literal('postResponse'),
    request: postRequest,
    response: hex,
    timeoutTimestamp: uint64,
  },
  getRequest: { kind: v.literal('getRequest'), request: getRequest },
}

const evidence = { blockNumber: uint64, transactionHash: hash }
export const evidenceRecord: RecordSchema<HubEvidence> = v.object(evidence)

export const messageRecord: RecordSchema<HubMessageRecord> = v.object({
  packet: v.variant('kind', [
    v.object(packetFields.postRequest),
    v.object(packetFields.postResponse),
    v.object(packetFields.getRequest),
    v.object({
      kind: v.literal('getResponse'),
      request: getRequest,
      values: v.array(v.object({ key: hex, value: hex })),
    }),
  ]),
  received: evidenceRecord,
  leafIndex: v.optional(uint64),
  responseId: v.optional(hash),
  timedOut: v.optional(evidenceRecord),
  timeoutWitness: v.optional(v.string()),
  // The hub's own modules have shorter ids.
  escrow: v.optional(v.object({ fee: uint256, payer: hex })),
})

export type Block = {
  header: HubHeader
  leafCount: number
  call: unknown
  inherent?: unknown
  events: HubEvent[]
}

export const blockRecord: RecordSchema<Block> = v.object({
  header: v.object({
    height: uint64,
    timestamp: uint64,
    parentHash: hash,
    overlayRoot: hash,
    stateRoot: hash,
    callHash: hash,
  }),
  leafCount: count,
  call: v.unknown(),
  inherent: v.optional(v.unknown()),
  events: v.array(v.looseObject({ type: v.string() })),
})

const blockPlace = { height: uint256, timestamp: uint256 }
export const listedUpdateRecord = v.object(blockPlace)
export const updateRecord: RecordSchema<StateMachineUpdate> = v.object({
  ...blockPlace,
  blockHash: hash,
  stateRoot: hex,
  updateTime: uint64,
  ...evidence,
})

export const consensusRecord = v.object({
  clientId: v.string(),
  consensusState: hex,
  updateTime: uint64,
  unbondingPeriod: uint256,
  isFrozen: v.boolean(),
})

export const stateMachineRecord = v.object({
  consensusStateId: hex,
  challengePeriod: uint64,
  host: v.optional(address),
})

export const feeAccountsRecord: RecordSchema<FeeAccount[]> = v.array(
  v.object({
    stateMachine: v.string(),
    balance: uint256,
    withdrawn: uint256,
    since: uint64,
    lastWithdrawal: v.optional(v.object({ commitment: hash, amount: uint256 })),
  }),
)

export const bandwidthRecord: RecordSchema<Omit<Bandwidth, 'available'>> = v.object({
  isExempt: v.boolean(),
  grants: v.array(v.object({ bytes: uint64, expiresAt: uint256 })),
})
