import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { describeError } from '../lib/errors.ts'

export type Tone = 'neutral' | 'good' | 'warn' | 'bad'

const icons = { neutral: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert }

type NoticeProps = { tone?: Tone; children: ReactNode; actions?: ReactNode }

export function Notice({ tone = 'neutral', children, actions }: NoticeProps): ReactNode {
  const Icon = icons[tone]
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div className="notice-body">{children}</div>
      {actions && <div className="row">{actions}</div>}
    </div>
  )
}

export function ErrorNotice({ error }: { error: unknown }): ReactNode {
  return <Notice tone="bad">{describeError(error)}</Notice>
}

export function Badge({ tone, children }: { tone: string; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  )
}
