import { parseUnits } from 'viem'
import { InputError } from './errors.ts'

export type Unit = { decimals: number; symbol?: string | undefined }

const whole: Unit = { decimals: 0 }

/** Drops what a paste brings along unseen, and reads the digits of East Asian keyboards. */
export function cleanText(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/[\uff0c-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim()
}

/**
 * Reads an amount as people type it, in the unit's smallest part. What has two readings is refused.
 * `locale` matters only for `1.234`, which is a thousand and more where the comma is decimal.
 */
export function parseAmount(text: string, unit: Unit = whole, locale?: string): bigint {
  const number = withoutSymbol(cleanText(text), unit.symbol)
    .replace(/^\+ ?/, '')
    .replace(/ ?([.,]) ?/g, '$1')
  if (number === '') throw new InputError('Enter a number.')
  if (/^[-−]/.test(number)) throw new InputError('It cannot be negative.')
  if (!/^[\d.,'’_ ]+$/.test(number) || !/\d/.test(number))
    throw new InputError(`Write it in digits, such as ${unit.decimals > 0 ? '1.5' : '15'}.`)

  const isPointSafe = unit.decimals > 0 && (1.5).toLocaleString(locale).includes('.')
  assertOneReading(number, isPointSafe)
  const [integer, fraction] = splitAtDecimalMark(number)
  const places = fraction.replace(/0+$/, '')
  if (places.length > unit.decimals)
    throw new InputError(
      unit.decimals > 0 ? `Use at most ${unit.decimals} decimals.` : 'It must be a whole number.',
    )
  return parseUnits(`${ungroup(integer) || 0}.${places || 0}`, unit.decimals)
}

function withoutSymbol(text: string, symbol: string | undefined): string {
  const hasSymbol = symbol && text.toUpperCase().endsWith(symbol.toUpperCase())
  return hasSymbol ? text.slice(0, -symbol.length).trimEnd() : text
}

function assertOneReading(number: string, isPointSafe: boolean): void {
  const [, before, mark, after] = /^([1-9]\d{0,2})([.,])(\d{3})$/.exec(number) ?? []
  if (!mark || (mark === '.' && isPointSafe)) return
  throw new InputError(
    `${number} has two readings. Write ${before}${after}, or ${before}.${after}0 for the fraction.`,
  )
}

/** The decimal mark is the last point or comma, unless that sign occurs twice and so groups. */
function splitAtDecimalMark(number: string): [integer: string, fraction: string] {
  const at = number.search(/[.,][^.,]*$/)
  if (at < 0 || number.indexOf(number.charAt(at)) < at) return [number, '']
  const [integer, fraction] = [number.slice(0, at), number.slice(at + 1)]
  // After any other start, `1,000 000` could as well be a million.
  const allowed = /^0?$/.test(integer) ? /^(\d{3}[ _])*\d*$/ : /^\d*$/
  if (!allowed.test(fraction)) throw misplacedSeparator()
  return [integer, fraction.replace(/\D/g, '')]
}

function ungroup(integer: string): string {
  if (!/^\d*$|^[1-9]\d{0,2}(\D)\d{3}(\1\d{3})*$/.test(integer)) throw misplacedSeparator()
  return integer.replace(/\D/g, '')
}

function misplacedSeparator(): InputError {
  return new InputError('Separators must split the digits into threes. Leave them out if in doubt.')
}
