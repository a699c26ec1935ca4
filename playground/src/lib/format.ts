import { formatUnits, type Hex, hexToBytes } from 'viem'
import type { Unit } from './amount.ts'

/** Thin spaces group the digits: nobody takes them for a decimal mark. */
export function formatInteger(value: bigint | number | string): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, '\u202f')
}

/** Four decimals, or four significant digits of a small amount. It never rounds up. */
export function formatAmount(value: bigint, decimals: number): string {
  const [integer = '', fraction = ''] = formatUnits(value, decimals).split('.')
  const zeros = integer === '0' ? Math.max(fraction.search(/[1-9]/), 0) : 0
  const shown = fraction.slice(0, zeros + 4).replace(/0+$/, '')
  return formatInteger(integer) + (shown && `.${shown}`)
}

export function amountText(value: bigint, { decimals, symbol }: Unit): string {
  return `${formatAmount(value, decimals)} ${symbol}`
}

/** `a`, `a and b`, `a, b, and c`. */
export function formatList(items: readonly string[]): string {
  return new Intl.ListFormat('en').format(items)
}

export function shorten(hex: string): string {
  return hex.length > 14 ? `${hex.slice(0, 6)}…${hex.slice(-4)}` : hex
}

export function formatTime(seconds: bigint): string {
  const date = new Date(Number(seconds) * 1000)
  if (Number.isNaN(date.getTime())) return `${seconds} (Unix time)`
  return date.toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' })
}

export function plural(count: number | bigint, noun: string): string {
  return `${formatInteger(count)} ${noun}${Number(count) === 1 ? '' : 's'}`
}

/** `feeToken` and `FEE_TOKEN` become `Fee token`. */
export function humanize(name: string): string {
  const words = name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .trim()
    .toLowerCase()
  return words.charAt(0).toUpperCase() + words.slice(1)
}

/** The bytes as text, if they are UTF-8 with nothing unprintable. */
export function asText(bytes: Hex): string | undefined {
  const text = new TextDecoder().decode(hexToBytes(bytes))
  return /^(?:[^\p{Cc}\ufffd]|[\n\t])+$/u.test(text) ? text : undefined
}

export function formatClock(seconds: bigint): string {
  return formatTime(seconds).replace(/ \d{4},/, ',')
}
