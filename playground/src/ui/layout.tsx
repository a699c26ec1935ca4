import type { LucideIcon } from 'lucide-react'
import { type ReactNode, useId } from 'react'

type SectionProps = { title: string; lead?: ReactNode; actions?: ReactNode; children?: ReactNode }

function Heading({ lead, actions, children }: Omit<SectionProps, 'title'>): ReactNode {
  return (
    <header className="heading">
      <div>
        {children}
        {lead && <div className="lead">{lead}</div>}
      </div>
      {actions && <div className="row">{actions}</div>}
    </header>
  )
}

export function Page({ title, children, ...rest }: SectionProps): ReactNode {
  return (
    <div className="page">
      <title>{`${title} · Crossyard`}</title>
      <Heading {...rest}>
        <h1>{title}</h1>
      </Heading>
      {children}
    </div>
  )
}

export function Card({ title, children, ...rest }: SectionProps): ReactNode {
  const id = useId()
  return (
    <section className="card" aria-labelledby={id}>
      <Heading {...rest}>
        <h2 id={id}>{title}</h2>
      </Heading>
      {children}
    </section>
  )
}

type EmptyProps = { icon: LucideIcon; title: string; children: ReactNode }

export function Empty({ icon: Icon, title, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon aria-hidden />
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  )
}

/** Labelled values. One that is `undefined`, `null` or `false` is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  const facts = Object.entries(of).filter(([, value]) => value != null && value !== false)
  return (
    <dl className="facts">
      {facts.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

/** Content that may be wider than the screen. The keyboard can scroll it. */
export function Scroller({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take focus.
    <section className="scroller" aria-label={label} tabIndex={0}>
      {children}
    </section>
  )
}

type TableProps = { label: string; columns: readonly string[]; children: ReactNode }

export function Table({ label, columns, children }: TableProps): ReactNode {
  return (
    <Scroller label={label}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </Scroller>
  )
}
