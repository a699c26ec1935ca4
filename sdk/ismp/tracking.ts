import { getLogs } from 'viem/actions'
import { findContractAddress } from '../clients/chain.ts'
import type { MessageProtocol } from '../messages/protocol.ts'
import { getIsmpStatus } from './getStatus.ts'
import { messagesInLogs } from './messages.ts'
import type { IsmpMessageStatus } from './status.ts'
import type { IsmpMessage } from './types.ts'

export type { IsmpMessage, IsmpMessageStatus }

export const ismpProtocol: MessageProtocol<IsmpMessage, IsmpMessageStatus> = {
  fromReceipt: async (client, { logs }) => messagesInLogs(client, logs),
  async list(client, range) {
    const address = findContractAddress(client.chain, 'ismpHost')
    return address ? messagesInLogs(client, await getLogs(client, { address, ...range })) : []
  },
  getStatus: getIsmpStatus,
}
