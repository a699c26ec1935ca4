import { formatUnits } from 'viem'

/** What a snippet may use, and where each comes from. */
const exportsByModule = {
  crossyard: `accountKey bridgeYarErc20 depositYar dispatchGet dispatchPost getMessages quotePost
    quoteYarTx sendYarTx signYarPermit storageSlotKey submitYarPermit teleport waitForMessage
    writeYarContract`,
  'crossyard/devnet': 'createDevnet',
  viem: 'createWalletClient erc20Abi parseAbi parseUnits stringToHex',
}

/** Puts the imports that `body` needs above it. */
export function withImports(body: string): string {
  const words = new Set(body.replace(/'(\\.|[^'\\\n])*'|\/\/.*/g, '').match(/\w+/g))
  const imports = Object.entries(exportsByModule).flatMap(([module, names]) => {
    const used = names.split(/\s+/).filter((name) => words.has(name))
    return used.length > 0 ? `import { ${used.join(', ')} } from '${module}'` : []
  })
  return `${imports.join('\n')}\n\n${body}\n`
}

/** Source for a string, a bigint, a boolean, or an array of those. Text cannot break out of it. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'string') return String(value)
  const escaped = JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'")
  const hidden = /[\p{Cf}\p{Zl}\p{Zp}]/gu
  return `'${escaped.replace(hidden, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`)}'`
}

export function amountLiteral(value: bigint, { decimals }: { decimals: number }): string {
  return `parseUnits('${formatUnits(value, decimals)}', ${decimals})`
}

/** An object whose values are source already. One that is `undefined` is left out. */
export function objectLiteral(fields: Record<string, string | undefined>): string {
  const lines = Object.entries(fields).flatMap(([name, source]) =>
    source === undefined ? [] : `  ${name}: ${source},`,
  )
  return `{\n${lines.join('\n')}\n}`
}
