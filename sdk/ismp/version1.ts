import {
  type Address,
  type Client,
  concat,
  type Hash,
  type Hex,
  keccak256,
  parseAbi,
  size,
  toHex,
} from 'viem'
import { readContract } from 'viem/actions'
import { iIsmpAppAbi, iIsmpDispatcherV1Abi, ismpHandlerAbi } from '../contracts/generated/ismp.ts'
import { max } from '../utils/bigints.ts'
import { defineVersion, encodeStruct } from './defineVersion.ts'
import { requestOf } from './packet.ts'
import { mappingSlot } from './slots.ts'
import type { IsmpPacket } from './types.ts'
import type { Dispatch, IsmpVersion } from './version.ts'

const slots = {
  requestCommitments: 0,
  responseCommitments: 1,
  requestReceipts: 2,
  responseReceipts: 3,
  responded: 4,
  messageDigests: 22,
}

const minimumBytes = 32n

const u64 = (value: bigint): Hex => toHex(value, { size: 8 })

function pack(packet: IsmpPacket): Hex[] {
  if (packet.kind === 'postResponse')
    return [...pack(requestOf(packet)), packet.response, u64(packet.timeoutTimestamp)]
  if (packet.kind === 'getResponse')
    return [...pack(requestOf(packet)), ...packet.values.flatMap(({ key, value }) => [key, value])]

  const { source, dest, nonce, timeoutTimestamp, from } = packet.request
  const [head, middle] = [[source, dest, u64(nonce)] as Hex[], [u64(timeoutTimestamp), from]]
  if (packet.kind === 'postRequest')
    return [...head, ...middle, packet.request.to, packet.request.body]
  const { height, keys, context } = packet.request
  return [...head, u64(height), ...middle, ...keys, context]
}

function commitment(packet: IsmpPacket): Hash {
  return keccak256(concat(pack(packet)))
}

async function quote(client: Client, address: Address, dispatch: Dispatch): Promise<bigint> {
  const abi = parseAbi([
    'function perByteFee(bytes) view returns (uint256)',
    'function host() view returns (bytes)',
  ])
  const host = { address, abi }
  const rateTo = (dest: Hex): Promise<bigint> =>
    readContract(client, { ...host, functionName: 'perByteFee', args: [dest] })

  if (dispatch.kind === 'getRequest') {
    const rate = await rateTo(await readContract(client, { ...host, functionName: 'host' }))
    return max(minimumBytes * rate, dispatch.fee + rate * BigInt(size(dispatch.context)))
  }
  const [dest, body] =
    dispatch.kind === 'postRequest'
      ? [dispatch.dest, dispatch.body]
      : [dispatch.request.source, dispatch.response]
  return dispatch.fee + (await rateTo(dest)) * max(minimumBytes, BigInt(size(body)))
}

export const version1: IsmpVersion = /*#__PURE__*/ defineVersion({
  number: 1,
  feeDecimals: 18,
  getFeePaidBy: 'hub',
  // `native: false`.
  withdrawalAsset: () => '0x00',
  dispatcherAbi: iIsmpDispatcherV1Abi,
  handlerAbi: ismpHandlerAbi,
  appAbi: iIsmpAppAbi,
  slots,
  commitment,
  quote,
  // With no value either, the response would have its request's hash.
  findFault: (packet) =>
    'keys' in packet && packet.keys.includes('0x') ? 'version 1 takes no empty key' : undefined,
  findLeafFault: (packet) =>
    size(concat(pack(packet))) === 64 ? 'it packs into exactly 64 bytes' : undefined,
  commitmentsSlot: ({ kind }) =>
    kind === 'postResponse' ? slots.responseCommitments : slots.requestCommitments,
  clearedSlots: (packet) =>
    packet.kind === 'postResponse'
      ? [mappingSlot(slots.responded, commitment(requestOf(packet)))]
      : [],
  hubReceiptMap: ({ kind }) => (kind === 'postResponse' ? 'ResponseReceipts' : 'RequestReceipts'),

  // A commitment does not say where each field ends. The host's digest of the struct does.
  sentWords(packet) {
    const value = keccak256(encodeStruct(ismpHandlerAbi, packet))
    return [{ slot: mappingSlot(slots.messageDigests, commitment(packet)), value }]
  },
})
