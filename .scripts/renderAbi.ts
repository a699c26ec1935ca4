import { format } from 'ox/Abi'
import { parseAbi } from 'viem'

/** The type that `as const` would give JSON data. */
function renderType(value: unknown): string {
  if (Array.isArray(value)) return `readonly [${value.map(renderType).join(',')}]`
  if (typeof value !== 'object' || !value) return JSON.stringify(value)
  const fields = Object.entries(value).map(([key, item]) => `readonly ${key}:${renderType(item)}`)
  return `{${fields.join(';')}}`
}

/**
 * An ABI as a TypeScript expression. Signatures take less of a bundle than JSON does. The type is
 * written out, so that the compiler need not parse them.
 */
export function renderAbi(abi: readonly unknown[]): string {
  const signatures = format(abi)
  const type = renderType(parseAbi(signatures))
  return `/*#__PURE__*/ parseAbi<string[]>(${JSON.stringify(signatures)}) as unknown as ${type}`
}
