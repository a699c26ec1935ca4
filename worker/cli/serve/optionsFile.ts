import { type NetworkOptions, resolveNetworkOptions } from '../../network/options.ts'
import { decodeText } from '../../scenario/decode.ts'
import { parseExactJson } from '../../utils/exactJson.ts'

/** Digits in these are text, or in `accounts` may be hex without its 0x. */
const keptAsText = ['name', 'symbol', 'modules', 'accounts']
const deepestOption = 8

/** `createDevnet`'s options from a JSON file, checked. */
export function parseOptionsFile(bytes: Uint8Array): NetworkOptions {
  const options = withAmounts(parseExactJson(decodeText(bytes)).value, 0) as NetworkOptions
  resolveNetworkOptions(options)
  return options
}

/** JSON has no bigint, so an amount is a string of digits. */
function withAmounts(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return /^\d+$/.test(value) ? BigInt(value) : value
  if (typeof value === 'object' && value && depth < deepestOption)
    for (const [key, item] of Object.entries(value))
      if (!keptAsText.includes(key)) Reflect.set(value, key, withAmounts(item, depth + 1))
  return value
}
