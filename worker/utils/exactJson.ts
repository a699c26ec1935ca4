export class JsonTooLargeError extends Error {
  override name = 'JsonTooLargeError'
}

/** Stands for a number that is neither a double nor a bigint, such as 1.00000000000000000001. */
export class InexactNumber {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }
}

type Exact = bigint | InexactNumber

const numberPattern = /-?(0|[1-9]\d*)(?:\.(\d+))?(?:e([+-]?\d+))?/iy
/** A number of 256 bits has 78. */
const mostDigits = 100

/**
 * `JSON.parse`, but no number is rounded to a whole one: beyond 2^53 it is a bigint. `values` is
 * about how many values the text holds, which is what its memory goes by.
 */
export function parseExactJson(
  text: string,
  mostValues = Number.POSITIVE_INFINITY,
): { value: unknown; values: number } {
  // Each such number is parsed as a list that starts with this, which the text cannot foresee.
  const marker = Math.random()
  const numbers: Exact[] = []
  let [marked, copied, values] = ['', 0, 1]

  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at)
    if (character === '"') at = endOfString(text, at)
    else if (character === ',' || character === '[' || character === '{') values++
    else if (character === '-' || (character >= '0' && character <= '9')) {
      numberPattern.lastIndex = at
      const match = numberPattern.exec(text)
      if (!match) break
      const exact = exactValue(match)
      if (exact !== undefined) {
        marked += `${text.slice(copied, at)}[${marker},${numbers.push(exact) - 1}]`
        copied = numberPattern.lastIndex
        values += 3
      }
      at = numberPattern.lastIndex - 1
    }
    if (values > mostValues) throw new JsonTooLargeError(`It has over ${mostValues} values.`)
  }
  if (numbers.length === 0) return { value: JSON.parse(text), values }

  // Not with a reviver, which deep nesting overflows.
  const root = [JSON.parse(marked + text.slice(copied))]
  const open: object[] = [root]
  for (let parent = open.pop(); parent; parent = open.pop())
    for (const [key, child] of Object.entries(parent))
      if (Array.isArray(child) && child[0] === marker) Reflect.set(parent, key, numbers[child[1]])
      else if (typeof child === 'object' && child) open.push(child)
  return { value: root[0], values }
}

function endOfString(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at
}

/** `undefined` if a double will do: it is the same whole number, or it is still a fraction. */
function exactValue([text, whole = '', fraction = '', exponent]: RegExpExecArray):
  | Exact
  | undefined {
  if (text.length <= 15 && !exponent) return undefined
  const double = Number(text)
  if (Number.isFinite(double) && !Number.isInteger(double)) return undefined

  const shift = Number(exponent ?? 0) - fraction.length
  if (Math.max(whole.length + fraction.length, Math.abs(shift)) > mostDigits)
    return new InexactNumber(text)
  const digits = BigInt(whole + fraction) * (text.startsWith('-') ? -1n : 1n)
  const scale = 10n ** BigInt(Math.abs(shift))
  if (shift < 0 && digits % scale !== 0n) return new InexactNumber(text)
  if (Number.isSafeInteger(double)) return undefined
  return shift < 0 ? digits / scale : digits * scale
}
