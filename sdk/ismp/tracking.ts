import type { MessageProtocol } from '../protocol/types.ts'
import { getIsmpStatus } from './getStatus.ts'
import { messagesInLogs } from './messages.ts'
import type { IsmpMessageStatus } from './status.ts'
import type { IsmpMessage } from './types.ts'
import { learnVersion } from './version.ts'

export type { IsmpMessage, IsmpMessageStatus }

export const ismpProtocol: MessageProtocol<IsmpMessage, IsmpMessageStatus> = {
  async fromReceipt(client, { logs }) {
    await learnVersion(client)
    return messagesInLogs(client, logs)
  },
  getStatus: getIsmpStatus,
}
