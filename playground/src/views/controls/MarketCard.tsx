import type { RelayerReport } from 'crossyard/devnet'
import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { cleanText, parseAmount } from '../../lib/amount.ts'
import { InputError } from '../../lib/errors.ts'
import { complete, parseInteger } from '../../lib/inputs.ts'
import { devnet, feeToken } from '../../network/devnet.ts'
import { useRelayers } from '../../network/hooks.ts'
import { totalsOf } from '../../network/relayers.ts'
import { Amount } from '../../parts/Amount.tsx'
import { TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, type Task, TaskButton, useTask } from '../../ui/task.tsx'

export function MarketCard(): ReactNode {
  const competitors = useRelayers().data?.filter(({ settings }) => settings) ?? []
  const task = useTask()
  return (
    <Card
      title="ISMP relayer market"
      lead="Each delivers a message whose fee covers its cost and its margin, and the quickest wins. At a margin of 0 it delivers everything."
    >
      <ul className="relayers">
        {competitors.map((relayer) => (
          <Competitor key={relayer.name} relayer={relayer} task={task} />
        ))}
      </ul>
      <TermsForm names={competitors.map(({ name }) => name)} task={task} />
      <Outcome task={task} />
    </Card>
  )
}

function Competitor({ relayer, task }: { relayer: RelayerReport; task: Task }): ReactNode {
  const { name, settings, earnings } = relayer
  const { earned, withdrawn } = totalsOf(earnings)

  async function withdraw(): Promise<string> {
    await devnet.relayers.accumulate(name)
    await devnet.relayers.withdraw(name)
    return 'It asked the hub for what it has proven. The payment travels as a message.'
  }
  return (
    <li>
      <div>
        <strong>{name}</strong>{' '}
        <small>
          {name === 'ismp' && 'the message relayer, '}margin {settings?.margin}%, latency{' '}
          {settings?.latency} s
        </small>
        <p>
          Earned <Amount value={earned} unit={feeToken} />, withdrawn{' '}
          <Amount value={withdrawn} unit={feeToken} />
        </p>
      </div>
      <TaskButton task={task} job={earned > withdrawn && withdraw}>
        Withdraw
      </TaskButton>
      <TaskButton
        task={task}
        job={() => devnet.relayers.remove(name)}
        icon={Trash2}
        aria-label={`Remove ${name}`}
        title="Remove"
      />
    </li>
  )
}

function parseName(text: string): string {
  const name = cleanText(text).toLowerCase()
  if (/^[a-z\d-]{1,32}$/.test(name)) return name
  throw new InputError('Use up to 32 letters, digits and dashes.')
}

/** Adds a relayer, or changes the one that has the name. */
function TermsForm({ names, task }: { names: string[]; task: Task }): ReactNode {
  const nameField = useField('rival', parseName)
  const marginField = useField(
    '20',
    (text) => Number(parseAmount(text, { decimals: 2, symbol: '%' })) / 100,
  )
  const latencyField = useField('0', (text) => Number(parseInteger(text, 0n, 86_400n)))
  const terms = complete({
    name: nameField.value,
    margin: marginField.value,
    latency: latencyField.value,
  })
  const exists = names.includes(nameField.value ?? '')

  async function save({ name, ...settings }: NonNullable<typeof terms>): Promise<void> {
    if (exists) await devnet.relayers.configure(name, settings)
    else await devnet.relayers.add({ name, ...settings })
  }
  return (
    <div className="inline-form compact">
      <TextInput label="Name" field={nameField} />
      <TextInput label="Margin" field={marginField} suffix="%" inputMode="decimal" />
      <TextInput label="Latency" field={latencyField} suffix="s" inputMode="numeric" />
      <TaskButton task={task} job={terms && (() => save(terms))}>
        {exists ? 'Change' : 'Add'}
      </TaskButton>
    </div>
  )
}
