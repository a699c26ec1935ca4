import type { Message, MessageStatus } from 'crossyard'
import { type Hex, size } from 'viem'
import type { Decoder } from '../lib/decode.ts'
import { asText, plural } from '../lib/format.ts'
import { transferOf } from '../network/gateway.ts'
import { routeOf } from '../network/places.ts'
import type { Tone } from '../ui/Notice.tsx'
import { amountText } from './Amount.tsx'

const ismpKinds = { postRequest: 'POST request', postResponse: 'POST response', getRequest: 'GET' }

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
  const { value, data } = message.yarTx
  const unit = routeOf(message).target.chain?.nativeCurrency ?? { symbol: 'coin', decimals: 18 }
  const coin = amountText(value, unit)
  if (data === '0x') return `Transfer of ${coin}`
  const call = `Call to ${decode.call(data)?.name ?? data.slice(0, 10)}`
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
