import type { Hash } from 'viem'
import type { IsmpChainSettings } from '../clients/chain.ts'
import type { IsmpPacket } from './types.ts'
import { ismpVersions } from './version.ts'

/** The commitment: the hash by which hosts and the hub know a request or a response. */
export function hashIsmpPacket(packet: IsmpPacket, { version = 1 }: IsmpChainSettings = {}): Hash {
  return ismpVersions[version].commitment(packet)
}
