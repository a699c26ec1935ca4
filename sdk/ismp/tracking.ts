import { getLogs } from 'viem/actions'
import { readLogs } from '../actions/readLogs.ts'
import { findContractAddress } from '../clients/chain.ts'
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
  async list(client, range) {
    const address = findContractAddress(client.chain, 'ismpHost')
    if (!address) return []
    await learnVersion(client)
    return messagesInLogs(
      client,
      await readLogs(client, range, (part) => getLogs(client, { address, ...part })),
    )
  },
  getStatus: getIsmpStatus,
}
