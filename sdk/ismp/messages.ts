import { isAddressEqual, type Log } from 'viem'
import { findContractAddress } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { routeOf } from './packet.ts'
import { toEvmChainId } from './stateMachine.ts'
import type { IsmpMessage } from './types.ts'
import { versionOf } from './version.ts'

/** The messages that a chain's host announces among `logs`. */
export function messagesInLogs({ chain }: ChainClient, logs: readonly Log[]): IsmpMessage[] {
  const host = findContractAddress(chain, 'ismpHost')
  const version = versionOf(chain)
  return logs.flatMap((log): IsmpMessage | [] => {
    const dispatch = host && isAddressEqual(log.address, host) && version.decodeDispatch(log)
    if (!dispatch || !log.transactionHash) return []
    const { packet, fee } = dispatch
    return {
      protocol: 'ismp',
      id: version.commitment(packet),
      sourceChainId: chain.id,
      targetChainId: toEvmChainId(routeOf(packet).dest),
      transactionHash: log.transactionHash,
      ...packet,
      fee,
    }
  })
}
