import { decodeRevert } from 'crossyard'
import { Send } from 'lucide-react'
import type { ReactNode, SubmitEvent } from 'react'
import { useConnection } from 'wagmi'
import { useLocation } from 'wouter'
import { useDirectory } from '../../network/directory.ts'
import { useAddress, useRead, useWithWallet } from '../../network/hooks.ts'
import { ensureSamples } from '../../network/samples.ts'
import { Amount } from '../../parts/Amount.tsx'
import { Button } from '../../ui/Button.tsx'
import { CodeBlock, CopyButton } from '../../ui/Code.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, useTask } from '../../ui/task.tsx'
import { type Draft, programOf, type Quote } from './drafts/draft.ts'

type ComposerProps = {
  title: string
  lead: string
  /** `undefined` while a field is wrong. */
  draft: Draft | undefined
  children: ReactNode
}

/** A form's fields, with the quote, the code and the button that every form has. */
export function Composer({ title, lead, draft, children }: ComposerProps): ReactNode {
  const sender = useAddress()
  const { isConnected } = useConnection()
  const withWallet = useWithWallet()
  const [, navigate] = useLocation()
  const task = useTask()
  const program = draft && programOf(draft, sender)

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (!draft || task.isPending) return
    task.mutate(async () => {
      await ensureSamples()
      const { id } = await withWallet(draft.from, draft.send)
      navigate(`/messages/${id}`)
    })
  }

  return (
    <form className="columns" onSubmit={submit} noValidate>
      <Card title={title} lead={lead}>
        {children}
      </Card>
      <div className="stack">
        <Card title="Quote">
          {draft ? <LiveQuote draft={draft} /> : <p className="muted">Complete the form first.</p>}
          <Button
            type="submit"
            variant="primary"
            icon={Send}
            disabled={!draft}
            isBusy={task.isPending}
          >
            {isConnected ? 'Sign and send' : 'Connect and send'}
          </Button>
          <Outcome task={task} />
        </Card>
        {program && (
          <Card title="The same in code" actions={<CopyButton text={program} label="Copy code" />}>
            <CodeBlock label="SDK code" code={program} />
          </Card>
        )}
      </div>
    </form>
  )
}

function LiveQuote({ draft }: { draft: Draft }): ReactNode {
  const sender = useAddress()
  // The code names all that the draft depends on.
  const quote = useRead('quote', [draft.from, draft.code, sender], async () => {
    await ensureSamples()
    return draft.quote(sender)
  })
  return (
    <div className="stack" aria-busy={quote.isPlaceholderData}>
      <Loaded query={quote} label="Pricing…">
        {(data) => <QuoteItems {...data} />}
      </Loaded>
    </div>
  )
}

function QuoteItems({ items, unit, note, revertData }: Quote): ReactNode {
  const { abi } = useDirectory()
  const total = items.reduce((sum, [, amount]) => sum + amount, 0n)
  return (
    <>
      <dl className="bill">
        {[...items, ['Total', total] as const].map(([label, amount]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <Amount value={amount} unit={unit} />
            </dd>
          </div>
        ))}
      </dl>
      <small>{note}</small>
      {revertData && (
        <Notice tone="warn">
          The target would reject this now: {decodeRevert(revertData, abi).description}
        </Notice>
      )}
    </>
  )
}
