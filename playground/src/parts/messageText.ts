import type { Message, MessageStatus } from 'crossyard'
import { type Hex, size } from 'viem'
import { callName, type Decoder } from '../lib/decode.ts'
import { amountText, asText, plural } from '../lib/format.ts'
import { bridgeTransferOf } from '../network/bridge.ts'
import { transferOf } from '../network/gateway.ts'
import { routeOf } from '../network/places.ts'
import type { Tone } from '../ui/Notice.tsx'

const ismpKinds = { postRequest: 'POST request', postResponse: 'POST response', getRequest: 'GET' }

const bridgeSteps = { transfer: 'Bridging', retry: 'Retry', refund: 'Refund' }

export function kindOf(message: Message): string {
  if (message.protocol === 'yar') return 'YarTX'
  return transferOf(message) ? 'Token teleport' : ismpKinds[message.kind]
}

function preview(bytes: Hex): string {
  const text = asText(bytes)
  return text ? `“${text.slice(0, 120)}”` : plural(size(bytes), 'byte')
}

/** What a message carries, in a few words. */
export function summarize(message: Message, decode: Decoder): string {
  if (message.protocol === 'ismp') {
    if (message.kind === 'getRequest') return `GET of ${plural(message.request.keys.length, 'key')}`
    if (message.kind === 'postResponse') return `Response ${preview(message.response)}`
    const transfer = transferOf(message)
    if (transfer) return `Teleport of ${amountText(transfer.amount, transfer.asset)}`
    return `POST ${preview(message.request.body)}`
  }
  const bridged = bridgeTransferOf(message)
  if (bridged) return `${bridgeSteps[bridged.step]} of ${amountText(bridged.amount, bridged.unit)}`
  const { value, data, target } = message.yarTx
  const unit = routeOf(message).target.chain?.nativeCurrency ?? { symbol: 'coin', decimals: 18 }
  const coin = amountText(value, unit)
  if (data === '0x') return `Transfer of ${coin}`
  const call = `Call to ${callName(decode.call(data, target), data)}`
  return value > 0n ? `${call} with ${coin}` : call
}

/** Waits that end by themselves while relayers run. */
const passing = [
  'finality',
  'block',
  'relayer',
  'consensusUpdate',
  'hubDelivery',
  'delivery',
  'moduleDelivery',
]

const outcomes = {
  delivered: { label: 'Delivered', tone: 'good' },
  rejected: { label: 'Rejected', tone: 'bad' },
  timedOut: { label: 'Timed out', tone: 'neutral' },
  unknown: { label: 'Dropped', tone: 'neutral' },
  pending: { label: 'On its way', tone: 'accent' },
} as const

export function isStuck({ waitingFor }: MessageStatus): boolean {
  return !!waitingFor && !passing.includes(waitingFor.reason)
}

export function verdictOf(status: MessageStatus): { label: string; tone: Tone | 'accent' } {
  return isStuck(status) ? { label: 'Stuck', tone: 'warn' } : outcomes[status.outcome]
}
