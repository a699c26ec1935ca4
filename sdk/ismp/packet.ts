import { type Hex, hexToString, size } from 'viem'
import type { IsmpPacket, SentPacket } from './types.ts'

/** The state machine that sent a packet, and the one that it is addressed to. */
export function routeOf({ kind, request }: IsmpPacket): { source: string; dest: string } {
  const [source, dest] = [hexToString(request.source), hexToString(request.dest)]
  return kind.endsWith('Request') ? { source, dest } : { source: dest, dest: source }
}

/** The module that sent a packet. */
export function senderOf(packet: SentPacket): Hex {
  return packet.kind === 'postResponse' ? packet.request.to : packet.request.from
}

/** The module whose callback a packet ends in. A GET comes back to its sender. */
export function receiverOf(packet: IsmpPacket): Hex {
  return packet.kind === 'postRequest' ? packet.request.to : packet.request.from
}

/** The request itself, or the one that a response answers. */
export function requestOf(packet: IsmpPacket): SentPacket {
  return packet.kind === 'postRequest' || packet.kind === 'postResponse'
    ? { kind: 'postRequest', request: packet.request }
    : { kind: 'getRequest', request: packet.request }
}

/** Zero means never. */
export function deadlineOf(packet: SentPacket): bigint {
  return (packet.kind === 'postResponse' ? packet : packet.request).timeoutTimestamp
}

export function hasTimedOut(packet: SentPacket, time: bigint): boolean {
  const deadline = deadlineOf(packet)
  return deadline !== 0n && time >= deadline
}

/** An account, a slot of the ISMP host, or an address and one of its slots. */
export function isEvmKey(key: Hex): boolean {
  return [20, 32, 52].includes(size(key))
}

/** Why an EVM destination can never take this packet, if that is so. */
export function findEvmFault(packet: SentPacket): string | undefined {
  if (packet.kind !== 'getRequest')
    return size(receiverOf(packet)) === 20 ? undefined : 'its receiver is not 20 bytes long'
  const { keys } = packet.request
  if (keys.length === 0) return 'it has no keys'
  return keys.every(isEvmKey) ? undefined : 'one of its keys is not 20, 32 or 52 bytes long'
}
