import {
  type Abi,
  type AbiFunction,
  type Address,
  type Client,
  concat,
  encodeAbiParameters,
  encodeFunctionData,
  getAbiItem,
  type Hash,
  type Hex,
  keccak256,
  type Log,
  parseEventLogs,
  size,
  stringToHex,
  toHex,
  zeroHash,
} from 'viem'
import { readContract } from 'viem/actions'
import { iIsmpAppAbi, ismpHandlerAbi, ismpHostAbi } from '../contracts/generated/ismp.ts'
import { requestOf } from './packet.ts'
import { mappingSlot, toWord } from './slots.ts'
import type { IsmpPacket, SentPacket } from './types.ts'
import type { Dispatch, IsmpVersion } from './version.ts'

const slots = {
  requestCommitments: 0,
  responseCommitments: 1,
  requestReceipts: 2,
  responseReceipts: 3,
  responded: 4,
  messageDigests: 22,
}

/** For each kind: the handler's function, and the app's callback. */
const deliveries = {
  postRequest: ['handlePostRequests', 'onAccept'],
  postResponse: ['handlePostResponses', 'onPostResponse'],
  getResponse: ['handleGetResponses', 'onGetResponse'],
} as const
const timeouts = {
  postRequest: ['handlePostRequestTimeouts', 'onPostRequestTimeout'],
  postResponse: ['handlePostResponseTimeouts', 'onPostResponseTimeout'],
  getRequest: ['handleGetRequestTimeouts', 'onGetTimeout'],
} as const

const minimumBytes = 32n

const u64 = (value: bigint): Hex => toHex(value, { size: 8 })
const max = (a: bigint, b: bigint): bigint => (a > b ? a : b)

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

/** The entry of one of the host's mappings that is keyed by the request's commitment. */
function requestSlot(slot: number, packet: IsmpPacket, offset?: bigint): Hex {
  return mappingSlot(slot, commitment(requestOf(packet)), offset)
}

function sentSlot(packet: SentPacket): Hex {
  const isResponse = packet.kind === 'postResponse'
  const slot = isResponse ? slots.responseCommitments : slots.requestCommitments
  return mappingSlot(slot, commitment(packet), 1n)
}

function receiptSlot(packet: IsmpPacket): Hex {
  return packet.kind === 'postRequest'
    ? requestSlot(slots.requestReceipts, packet)
    : requestSlot(slots.responseReceipts, packet, 1n)
}

/** The Solidity struct of a packet. A response packet has the struct's fields itself. */
function structOf(packet: IsmpPacket): object {
  return packet.kind.endsWith('Request') ? packet.request : packet
}

function encode(abi: Abi, functionName: string, ...args: unknown[]): Hex {
  return encodeFunctionData({ abi, functionName, args })
}

function decodeDispatch(log: Log): { packet: SentPacket; fee: bigint } | undefined {
  const [event] = parseEventLogs({
    abi: ismpHostAbi,
    eventName: ['PostRequestEvent', 'GetRequestEvent', 'PostResponseEvent'],
    logs: [log],
  })
  if (!event) return undefined
  const { fee, nonce, timeoutTimestamp } = event.args
  const from = event.args.from.toLowerCase() as Address
  const [source, dest] = [stringToHex(event.args.source), stringToHex(event.args.dest)]
  const common = { source, dest, nonce, from, timeoutTimestamp }

  if (event.eventName === 'GetRequestEvent') {
    const { keys, height, context } = event.args
    return { fee, packet: { kind: 'getRequest', request: { ...common, keys, height, context } } }
  }
  const { to, body } = event.args
  if (event.eventName === 'PostRequestEvent')
    return { fee, packet: { kind: 'postRequest', request: { ...common, to, body } } }

  const request = { ...common, source: dest, dest: source, from: to, to: from, body }
  const { response, responseTimeoutTimestamp: deadline } = event.args
  return { fee, packet: { kind: 'postResponse', request, response, timeoutTimestamp: deadline } }
}

async function quote(client: Client, address: Address, dispatch: Dispatch): Promise<bigint> {
  const host = { address, abi: ismpHostAbi } as const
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

export const version1: IsmpVersion = {
  commitment,
  decodeDispatch,
  quote,
  sentSlot,
  receiptSlot,

  dispatchAbi(kind) {
    const field = { postRequest: 'to', getRequest: 'keys', postResponse: 'response' }[kind]
    return ismpHostAbi.filter(
      (item) =>
        item.type === 'error' ||
        (item.type === 'function' &&
          item.name === 'dispatch' &&
          item.inputs[0].components.some(({ name }) => name === field)),
    )
  },

  // A commitment does not say where each field ends. The host's digest of the struct does.
  sentWords(packet) {
    const { inputs } = getAbiItem({
      abi: iIsmpAppAbi as Abi,
      name: timeouts[packet.kind][1],
    }) as AbiFunction
    const value = keccak256(encodeAbiParameters(inputs, [structOf(packet)]))
    return [{ slot: mappingSlot(slots.messageDigests, commitment(packet)), value }]
  },

  hubReceiptKey(packet) {
    const prefix = packet.kind === 'postResponse' ? 'ResponseReceipts' : 'RequestReceipts'
    return concat([stringToHex(prefix), commitment(requestOf(packet))])
  },

  encodeDelivery(host, height, packets, { leaves, multiproof, leafCount }) {
    const items = leaves.flatMap((leaf) => {
      const packet = packets.find((one) => commitment(one) === leaf.commitment)
      return packet ? { ...leaf, request: packet.request, response: packet } : []
    })
    const message = { proof: { height, multiproof, leafCount }, requests: items, responses: items }
    return encode(ismpHandlerAbi, deliveries[packets[0]?.kind ?? 'postRequest'][0], host, message)
  },

  encodeTimeout(host, height, packets, proof) {
    const message = { timeouts: packets.map(structOf), height, proof }
    return encode(ismpHandlerAbi, timeouts[packets[0]?.kind ?? 'postRequest'][0], host, message)
  },

  deliveryCallback(packet, relayer) {
    const incoming = { request: packet.request, response: packet, relayer }
    return {
      data: encode(iIsmpAppAbi, deliveries[packet.kind][1], incoming),
      slots: [{ slot: receiptSlot(packet), value: toWord(relayer) }],
    }
  },

  timeoutCallback(packet) {
    const cleared = [sentSlot(packet)]
    if (packet.kind === 'postResponse') cleared.push(requestSlot(slots.responded, packet))
    return {
      data: encode(iIsmpAppAbi, timeouts[packet.kind][1], structOf(packet)),
      slots: cleared.map((slot) => ({ slot, value: zeroHash })),
    }
  },
}
