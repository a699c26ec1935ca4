import { type Chain, type Hash, isAddressEqual, type Log } from 'viem'
import { findContractAddress } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { routeOf } from './packet.ts'
import { toChainId } from './stateMachine.ts'
import type { IsmpMessage, SentPacket } from './types.ts'
import { versionOf } from './version.ts'

/** The messages that a chain's host announces among `logs`. */
export function messagesInLogs({ chain }: ChainClient, logs: readonly Log[]): IsmpMessage[] {
  const host = findContractAddress(chain, 'ismpHost')
  const version = versionOf(chain)
  return logs.flatMap((log): IsmpMessage | [] => {
    const dispatch = host && isAddressEqual(log.address, host) && version.decodeDispatch(log)
    if (!dispatch || !log.transactionHash) return []
    return toMessage(chain, dispatch, log.transactionHash)
  })
}

export function toMessage(
  chain: Chain,
  { packet, fee }: { packet: SentPacket; fee: bigint },
  transactionHash: Hash,
): IsmpMessage {
  return {
    protocol: 'ismp',
    id: versionOf(chain).commitment(packet),
    sourceChainId: chain.id,
    targetChainId: toChainId(routeOf(packet).dest),
    transactionHash,
    ...packet,
    fee,
  }
}
