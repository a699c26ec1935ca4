import { type ReactNode, useState } from 'react'

type DisclosureProps = { summary: ReactNode; children: ReactNode }

/** Its content is mounted only while open, so what it reads costs nothing until then. */
export function Disclosure({ summary, children }: DisclosureProps): ReactNode {
  const [isOpen, setOpen] = useState(false)
  return (
    <details className="disclosure" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && <div className="stack">{children}</div>}
    </details>
  )
}
