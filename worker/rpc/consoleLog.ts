import { decodeAbiParameters, formatUnits, type Hex, stringToBytes } from 'viem'
import { hashOf, toHex } from '../chain/bytes.ts'
import { consoleIsFull } from '../chain/evm/execution.ts'
import { limits } from '../chain/limits.ts'

let typesBySelector: Map<string, string[]> | undefined

/** The overloads of `log` in Hardhat's console.sol and Foundry's console.sol and console2.sol. */
function listOverloads(): Map<string, string[]> {
  const overloads: string[][] = [[]]
  for (const types of overloads)
    if (types.length < 4)
      for (const type of ['uint256', 'string', 'bool', 'address']) overloads.push([...types, type])
  const sizedBytes = Array.from({ length: 32 }, (_, size) => [`bytes${size + 1}`])
  overloads.push(['int256'], ['string', 'int256'], ['bytes'], ...sizedBytes)

  return new Map(
    overloads.flatMap((types) => {
      const signature = `log(${types.join(',')})`
      // Older versions hashed `uint` and `int` without their size.
      return [signature, signature.replaceAll('int256', 'int')].map((text) => [
        hashOf(stringToBytes(text)).slice(0, 10),
        types,
      ])
    }),
  )
}

/** The line that a call to the console prints, or `undefined` if it is no call to `log`. */
export function formatConsoleLog(calldata: Uint8Array): string | undefined {
  if (calldata === consoleIsFull)
    return `(The rest is over the limit of ${limits.consoleBytes} bytes.)`
  typesBySelector ??= listOverloads()
  const types = typesBySelector.get(toHex(calldata.subarray(0, 4)))
  const values = types && decode(types, toHex(calldata.subarray(4)))
  if (!types || !values) return undefined

  const [first, ...rest] = values
  if (types[0] !== 'string' || rest.length === 0) return values.join(' ')
  const filled = String(first).replace(/%(%|[sdiox]|\d{0,2}e)/g, (placeholder, kind: string) => {
    if (kind === '%') return '%'
    return rest.length > 0 ? render(kind, rest.shift()) : placeholder
  })
  return [filled, ...rest].join(' ')
}

function decode(types: readonly string[], data: Hex): readonly unknown[] | undefined {
  try {
    const parameters = types.map((type) => ({ type }))
    return types.length === 0 ? [] : decodeAbiParameters(parameters, data)
  } catch {
    return undefined
  }
}

/** Foundry adds `%x` for hex, `%e` for an exponent, and `%18e` for 18 decimals. */
function render(kind: string, value: unknown): string {
  if (typeof value !== 'bigint') return String(value)
  const [sign, size] = value < 0n ? ['-', -value] : ['', value]
  if (kind === 'x') return `${sign}0x${size.toString(16)}`
  if (kind === 'e') {
    const exponent = size.toString().length - 1
    return `${formatUnits(value, exponent)}e${exponent}`
  }
  return kind.endsWith('e') ? formatUnits(value, Number.parseInt(kind, 10)) : String(value)
}
