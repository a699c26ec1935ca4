// What ISMP's relayers store of a message.
import * as v from 'valibot'
import type { IsmpMessage, RelayedMessage } from '../../../sdk/ismp/types.ts'
import { packetFields } from '../../hub/records.ts'
import { hash, uint64, uint256 } from '../../store/fields.ts'
import type { RecordSchema } from '../../store/records.ts'

/** That of a chain with modules is negative. */
export const chainIdField = v.pipe(v.number(), v.safeInteger())

const relayed = { id: hash, targetChainId: v.optional(chainIdField) }
const dispatched = {
  ...relayed,
  protocol: v.literal('ismp'),
  sourceChainId: chainIdField,
  transactionHash: hash,
  fee: uint256,
}

export const dispatchedRecord = v.variant('kind', [
  v.object({ ...dispatched, ...packetFields.postRequest }),
  v.object({ ...dispatched, ...packetFields.postResponse }),
  v.object({ ...dispatched, ...packetFields.getRequest }),
]) as RecordSchema<IsmpMessage>

const fromHub = v.strictObject({
  ...relayed,
  ...packetFields.postRequest,
}) as RecordSchema<RelayedMessage>

const relayedRecord: RecordSchema<RelayedMessage> = v.lazy((input) =>
  Object.hasOwn(Object(input), 'sourceChainId') ? dispatchedRecord : fromHub,
)

export const sentRecord = v.object({ message: relayedRecord, sentAt: uint64 })
