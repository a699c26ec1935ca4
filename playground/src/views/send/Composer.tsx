import { Send } from 'lucide-react'
import type { ReactNode, SubmitEvent } from 'react'
import { useConnection } from 'wagmi'
import { useLocation } from 'wouter'
import { assertFunds, findLack } from '../../network/funds.ts'
import { useAddress, useRead, useWithWallet } from '../../network/hooks.ts'
import { ensureSamples } from '../../network/samples.ts'
import { Amount } from '../../parts/Amount.tsx'
import { LackNotice } from '../../parts/Lack.tsx'
import { MessageLink } from '../../parts/links.tsx'
import { Refusal } from '../../parts/Refusal.tsx'
import { Button } from '../../ui/Button.tsx'
import { CodeBlock, CopyButton } from '../../ui/Code.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, useTask } from '../../ui/task.tsx'
import { type Draft, dueOf, type Quote } from './drafts/draft.ts'
import { programOf, readExtras } from './drafts/program.ts'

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
  // The code names all that the draft depends on.
  const subject = draft && programOf(draft, sender)
  const task = useTask({ name: title, subject })
  const priced = useRead('quote', [draft?.from, draft?.code, sender], async () => {
    if (!draft) return null
    await ensureSamples()
    const quote = await draft.quote(sender)
    const lack = await findLack(sender, dueOf(draft, quote))
    return { quote, lack, extras: await readExtras(draft, quote) }
  })
  const isPricing = priced.isPending || priced.isPlaceholderData
  const lack = draft && priced.data?.lack
  const isRefused = !isPricing && !!(lack || priced.error)
  const program = draft && programOf(draft, sender, priced.data?.extras)

  async function send(draft: Draft): Promise<ReactNode> {
    await ensureSamples()
    await assertFunds(sender, dueOf(draft, await draft.quote(sender)))
    const { id } = await withWallet(draft.from, draft.send)
    if (task.isCurrent()) return void navigate(`/messages/${id}`)
    return (
      <>
        {title} sent. <MessageLink id={id}>Follow the message.</MessageLink>
      </>
    )
  }
  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (draft) void task.mutate(() => send(draft))
  }

  return (
    <form className="page" onSubmit={submit} aria-busy={isPricing} noValidate>
      <div className="columns">
        <Card title={title} lead={lead}>
          {children}
        </Card>
        <Card title="Quote">
          {draft ? (
            <Loaded query={{ data: priced.data?.quote, error: priced.error }} label="Pricing…">
              {(quote) => <QuoteItems {...quote} />}
            </Loaded>
          ) : (
            <p className="muted">Complete the form first.</p>
          )}
          <LackNotice lack={lack} />
          <Button
            type="submit"
            variant="primary"
            icon={Send}
            disabled={!draft || (isRefused && !task.isPending)}
            isBusy={task.isPending}
          >
            {isConnected ? 'Sign and send' : 'Connect and send'}
          </Button>
          <Outcome task={task} />
        </Card>
      </div>{' '}
      {program && (
        <Card
          title="The same in code"
          lead="Save it as send.mjs beside crossyard and viem, and run it with node. It starts a network of its own."
          actions={!isPricing && <CopyButton text={program} label="Copy code" />}
        >
          <CodeBlock label="SDK code" code={program} />
        </Card>
      )}
    </form>
  )
}

function QuoteItems({ items, unit, note, warning, refused }: Quote): ReactNode {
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
      {warning && <Notice tone="warn">{warning}</Notice>}
      {refused && (
        <Notice tone="warn">
          The target would reject this now: <Refusal {...refused} />
        </Notice>
      )}
    </>
  )
}
