import { Check, X } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Link } from 'wouter'
import { MessageList } from '../../parts/MessageRow.tsx'
import { Spinner } from '../../ui/Button.tsx'
import { Loading } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Badge, ErrorNotice } from '../../ui/Notice.tsx'
import type { Run, Step } from './run.ts'

export function RunCard({ run }: { run: Run }): ReactNode {
  const { scenario, steps, messages, isOver, error } = run
  const top = useRef<HTMLDivElement>(null)
  // On a narrow screen it starts below the fold.
  useEffect(() => void top.current?.scrollIntoView({ block: 'nearest' }), [])

  const lastMark = !isOver ? <Spinner /> : error ? <X aria-hidden /> : <Check aria-hidden />
  const verdict = error ? <Badge tone="bad">Failed</Badge> : <Badge tone="good">Done</Badge>
  return (
    <div ref={top}>
      <Card title={scenario.title} actions={isOver && verdict}>
        {steps.length === 0 && !isOver && <Loading label="Setting the stage…" />}
        <ol className="story" aria-live="polite">
          {steps.map((step) => (
            <li key={step.text}>
              {step === steps.at(-1) ? lastMark : <Check aria-hidden />}
              <StepText {...step} />
            </li>
          ))}
        </ol>
        {error !== undefined && <ErrorNotice error={error} />}
        <MessageList messages={messages} />
      </Card>
    </div>
  )
}

function StepText({ text, finding }: Step): ReactNode {
  return (
    <p>
      {text}
      {finding && (
        <strong>
          {finding.href ? <Link href={finding.href}>{finding.text}</Link> : finding.text}
        </strong>
      )}
    </p>
  )
}
