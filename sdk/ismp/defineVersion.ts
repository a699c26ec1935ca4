// What the versions of ISMP have in common, given their hash, their slots and their ABIs.
import {
  type Abi,
  type AbiFunction,
  type Address,
  concat,
  encodeAbiParameters,
  encodeFunctionData,
  getAbiItem,
  type Hex,
  type Log,
  parseEventLogs,
  stringToHex,
  toEventSelector,
  zeroHash,
} from 'viem'
import { hostMessagesCoreAbi } from '../contracts/generated/ismp.ts'
import { requestOf } from './packet.ts'
import { mappingSlot, toWord } from './slots.ts'
import type { IsmpPacket, SentPacket } from './types.ts'
import type { IsmpVersion } from './version.ts'

type Specifics = Pick<
  IsmpVersion,
  | 'number'
  | 'feeDecimals'
  | 'getFeePaidBy'
  | 'commitment'
  | 'quote'
  | 'sentWords'
  | 'findFault'
  | 'findLeafFault'
  | 'handlerAbi'
  | 'appAbi'
> & {
  /** Where the host's mappings are. Each is keyed by a commitment. */
  slots: Record<`${'request' | 'response'}Receipts`, number>
  /** The slot of the mapping that holds a sent packet's fee and payer. */
  commitmentsSlot(packet: SentPacket): number
  /** Further slots that the host clears before a packet's timeout callback. */
  clearedSlots(packet: SentPacket): Hex[]
  /** The hub's map in which it files a packet's receipt. */
  hubReceiptMap(packet: SentPacket): 'RequestReceipts' | 'ResponseReceipts'
  /** The last field of `WithdrawParams`, as it asks for the fee token. */
  withdrawalAsset(token: Address): Hex
  /** The events and `dispatch` functions. */
  dispatcherAbi: Abi
}

const announcements = ['PostRequestEvent', 'GetRequestEvent', 'PostResponseEvent']

/** The fields of the three events that announce a dispatch. */
type Announcement = Record<'nonce' | 'timeoutTimestamp' | 'height' | 'fee', bigint> &
  Record<'from' | 'to' | 'body' | 'context' | 'response', Hex> & {
    source: string
    dest: string
    keys: Hex[]
    responseTimeoutTimestamp: bigint
  }

type Tuple = { type: string; name?: string; components: readonly Tuple[] }

/** The first byte of an order to a host manager. */
const withdrawAction = '0x00'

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

/** The Solidity struct of a packet. A response packet has the struct's fields itself. */
function structOf(packet: IsmpPacket): object {
  return packet.kind.endsWith('Request') ? packet.request : packet
}

/** Solidity's `abi.encode` of a packet's struct, whose type is read from a handler's ABI. */
export function encodeStruct(handlerAbi: Abi, packet: IsmpPacket): Hex {
  const isAnswer = packet.kind === 'getResponse'
  const [name] = isAnswer ? deliveries.getResponse : timeouts[packet.kind]
  const [, message] = (getAbiItem({ abi: handlerAbi, name }) as AbiFunction).inputs as Tuple[]
  const struct = isAnswer ? message?.components[1]?.components[0] : message?.components[0]
  return encodeAbiParameters([{ ...struct, type: 'tuple' }], [structOf(packet)] as never)
}

function encode(abi: Abi, functionName: string, ...args: unknown[]): Hex {
  return encodeFunctionData({ abi, functionName, args })
}

function decodeDispatch(
  events: ReadonlyMap<Hex | undefined, Abi>,
  log: Log,
): ReturnType<IsmpVersion['decodeDispatch']> {
  const abi = events.get(log.topics[0])
  const [event] = abi ? parseEventLogs({ abi, logs: [log] }) : []
  if (!event) return undefined
  const args = event.args as Announcement
  const { fee, nonce, timeoutTimestamp, to, body } = args
  const from = args.from.toLowerCase() as Address
  const [source, dest] = [stringToHex(args.source), stringToHex(args.dest)]
  const common = { source, dest, nonce, from, timeoutTimestamp }

  if (event.eventName === 'GetRequestEvent') {
    const { keys, height, context } = args
    return { fee, packet: { kind: 'getRequest', request: { ...common, keys, height, context } } }
  }
  if (event.eventName === 'PostRequestEvent')
    return { fee, packet: { kind: 'postRequest', request: { ...common, to, body } } }

  const request = { ...common, source: dest, dest: source, from: to, to: from, body }
  const { response, responseTimeoutTimestamp: deadline } = args
  return { fee, packet: { kind: 'postResponse', request, response, timeoutTimestamp: deadline } }
}

export function defineVersion(specifics: Specifics): IsmpVersion {
  const { commitment, slots, dispatcherAbi, handlerAbi, appAbi } = specifics

  // By topic, because viem hashes each event that it is given for every log.
  const events = new Map(
    dispatcherAbi.flatMap((item) =>
      item.type === 'event' && announcements.includes(item.name)
        ? [[toEventSelector(item), [item]] as const]
        : [],
    ),
  )

  function sentSlot(packet: SentPacket): Hex {
    return mappingSlot(specifics.commitmentsSlot(packet), commitment(packet), 1n)
  }

  function receiptSlot(packet: IsmpPacket): Hex {
    const request = commitment(requestOf(packet))
    return packet.kind === 'postRequest'
      ? mappingSlot(slots.requestReceipts, request)
      : mappingSlot(slots.responseReceipts, request, 1n)
  }

  return {
    ...specifics,
    sentSlot,
    receiptSlot,
    feeSlot: (packet) => mappingSlot(specifics.commitmentsSlot(packet), commitment(packet)),
    decodeDispatch: (log) => decodeDispatch(events, log),

    dispatchAbi(kind) {
      const field = { postRequest: 'to', getRequest: 'keys', postResponse: 'response' }[kind]
      const dispatch = dispatcherAbi.filter(
        (item) =>
          item.type === 'error' ||
          (item.type === 'function' &&
            item.name === 'dispatch' &&
            (item.inputs[0] as Tuple).components.some(({ name }) => name === field)),
      )
      return [...dispatch, ...hostMessagesCoreAbi.filter(({ type }) => type === 'error')]
    },

    hubReceiptKey: (packet) =>
      concat([stringToHex(specifics.hubReceiptMap(packet)), commitment(requestOf(packet))]),

    encodeWithdrawal({ beneficiary, amount, token }) {
      const params = [beneficiary, amount, specifics.withdrawalAsset(token)].map(toWord)
      return concat([withdrawAction, ...params]).toLowerCase() as Hex
    },

    encodeDelivery(host, height, packets, { leaves, multiproof, leafCount }) {
      const items = leaves.flatMap((leaf) => {
        const packet = packets.find((one) => commitment(one) === leaf.commitment)
        return packet ? { ...leaf, request: packet.request, response: packet } : []
      })
      const proof = { height, multiproof, leafCount }
      const [name] = deliveries[packets[0]?.kind ?? 'postRequest']
      return encode(handlerAbi, name, host, { proof, requests: items, responses: items })
    },

    encodeTimeout(host, height, packets, proof) {
      const message = { timeouts: packets.map(structOf), height, proof }
      return encode(handlerAbi, timeouts[packets[0]?.kind ?? 'postRequest'][0], host, message)
    },

    deliveryCallback(packet, relayer) {
      const incoming = { request: packet.request, response: packet, relayer }
      return {
        data: encode(appAbi, deliveries[packet.kind][1], incoming),
        slots: [{ slot: receiptSlot(packet), value: toWord(relayer) }],
      }
    },

    timeoutCallback(packet, relayer) {
      // Version 1 passes the struct itself, and version 2 wraps it. The ABI picks the fields.
      const argument = { ...structOf(packet), request: packet.request, relayer }
      const cleared = [sentSlot(packet), ...specifics.clearedSlots(packet)]
      return {
        data: encode(appAbi, timeouts[packet.kind][1], argument),
        slots: cleared.map((slot) => ({ slot, value: zeroHash })),
      }
    },
  }
}
