import { Check, Copy } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Button } from './Button.tsx'
import { Scroller } from './layout.tsx'

export function CopyButton({ text, label }: { text: string; label: string }): ReactNode {
  const [copied, setCopied] = useState<string>()
  const name = copied === text ? 'Copied' : label
  // Pages that are not served over HTTPS or from localhost have no clipboard.
  if (!navigator.clipboard) return null
  return (
    <Button
      variant="quiet"
      icon={copied === text ? Check : Copy}
      aria-label={name}
      title={name}
      onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}
      onBlur={() => setCopied(undefined)}
    />
  )
}

/** A hash, an address or other bytes, in full. */
export function HexValue({ value }: { value: string }): ReactNode {
  return (
    <span className="hex">
      <code>{value}</code>
      <CopyButton text={value} label="Copy" />
    </span>
  )
}

/** Strings, comments, keywords and numbers: all that a snippet of TypeScript has. */
const tokenPattern = /('(?:\\.|[^'\\\n])*'|\/\/.*|\b(?:import|from|const|await|\d[\d_]*n?)\b)/

function kindOf(token: string): string {
  if (token.startsWith("'")) return /^'0x\w{200,}'$/.test(token) ? 'bytecode' : 'string'
  if (token.startsWith('/')) return 'comment'
  return /^\d/.test(token) ? 'number' : 'keyword'
}

function highlight(code: string): ReactNode[] {
  return code.split(tokenPattern).map((text, index) => {
    if (index % 2 === 0) return text
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: a token has only its position.
      <span key={index} data-token={kindOf(text)}>
        {text}
      </span>
    )
  })
}

export function CodeBlock({ label, code }: { label: string; code: string }): ReactNode {
  return (
    <div className="code-block">
      <Scroller label={label}>
        <pre>{highlight(code)}</pre>
      </Scroller>
    </div>
  )
}
