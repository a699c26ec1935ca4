import type { Hash } from 'viem'
import { type IsmpMessage, type IsmpMessageStatus, ismpProtocol } from '../ismp/tracking.ts'
import { type YarMessage, type YarMessageStatus, yarProtocol } from '../yar/tracking.ts'
import type { SearchLimits } from './searchLimits.ts'

export type Message = YarMessage | IsmpMessage

/** The status of a message. It narrows to the message's protocol. */
export type MessageStatus<message extends Message = Message> = {
  yar: YarMessageStatus
  ismp: IsmpMessageStatus
}[message['protocol']]

/** A message itself, or its id: a YarTX's hash or an ISMP commitment. An id costs a search. */
export type MessageParameter<message extends Message = Message> = (
  | { message: message; id?: undefined }
  | { id: Hash; message?: undefined }
) &
  SearchLimits

export const protocols = [yarProtocol, ismpProtocol] as const
