import { Check, Wrench, X } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Link } from 'wouter'
import { MessageList } from '../../parts/MessageRow.tsx'
import { Button, Spinner } from '../../ui/Button.tsx'
import { Loading } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Badge, ErrorNotice, Notice } from '../../ui/Notice.tsx'
import { play, type Run, type Step } from './run.ts'

const verdicts = {
  running: undefined,
  blocked: <Badge tone="warn">Not started</Badge>,
  failed: <Badge tone="bad">Failed</Badge>,
  done: <Badge tone="good">Done</Badge>,
}

export function RunCard({ run }: { run: Run }): ReactNode {
  const { scenario, steps, messages, obstacles, state, error } = run
  const card = useRef<HTMLDivElement>(null)
  // On a narrow screen it starts below the fold, and it grows as the story goes on.
  useEffect(() => void (state && card.current?.scrollIntoView({ block: 'nearest' })), [state])

  const lastMark =
    state === 'running' ? (
      <Spinner />
    ) : state === 'failed' ? (
      <X aria-hidden />
    ) : (
      <Check aria-hidden />
    )
  const mend = (
    <Button variant="primary" icon={Wrench} onClick={() => play(scenario, { mends: true })}>
      Mend it and run
    </Button>
  )
  return (
    <div ref={card}>
      <Card title={scenario.title} actions={verdicts[state]}>
        {steps.length === 0 && state === 'running' && <Loading label="Setting the stage…" />}
        {state === 'blocked' && (
          <Notice tone="warn" actions={mend}>
            {obstacles.map(({ text, remedy }) => (
              <p key={text}>
                <strong>{text}</strong> {remedy}
              </p>
            ))}
          </Notice>
        )}
        <ol className="story" aria-live="polite">
          {steps.map((step) => (
            <li key={step.text}>
              {step === steps.at(-1) ? lastMark : <Check aria-hidden />}
              <StepText {...step} />
            </li>
          ))}
        </ol>
        {state === 'failed' && <ErrorNotice error={error} />}
        {messages.length > 0 && <MessageList messages={messages} />}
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
