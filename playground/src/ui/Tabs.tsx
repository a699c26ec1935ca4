import type { ReactNode } from 'react'
import { Link } from 'wouter'

export function Tabs({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {children}
    </nav>
  )
}

type TabProps = { href: string; isCurrent: boolean; children: ReactNode }

export function Tab({ href, isCurrent, children }: TabProps): ReactNode {
  return (
    <Link href={href} aria-current={isCurrent ? 'page' : undefined}>
      {children}
    </Link>
  )
}
