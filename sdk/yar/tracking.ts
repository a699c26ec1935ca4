import type { MessageProtocol } from '../protocol/types.ts'
import { parseYarMessages, type YarMessage } from './message.ts'
import { getYarStatus } from './status/getStatus.ts'
import type { YarMessageStatus } from './status/types.ts'

export type { YarMessage, YarMessageStatus }

export const yarProtocol: MessageProtocol<YarMessage, YarMessageStatus> = {
  fromReceipt: async (client, { logs }) => parseYarMessages(client, logs),
  getStatus: getYarStatus,
}
