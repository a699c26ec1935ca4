import type { RelayerReport } from 'crossyard/devnet'
import type { ReactNode } from 'react'
import { cleanText, parseAmount } from '../../lib/amount.ts'
import { InputError } from '../../lib/errors.ts'
import { complete, parseInteger } from '../../lib/inputs.ts'
import { devnet, feeToken } from '../../network/devnet.ts'
import { useRelayers } from '../../network/hooks.ts'
import { describeFees, unpaid } from '../../network/relayers.ts'
import { TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { asking, Outcome, type Report, type Task, TaskButton, useTask } from '../../ui/task.tsx'

export function MarketCard(): ReactNode {
  const { data: relayers } = useRelayers()
  const competitors = relayers?.filter(({ settings }) => settings) ?? []
  const task = useTask({ name: 'market' })
  return (
    <Card
      title="ISMP relayer market"
      lead="Each delivers a message whose fee covers its cost and its margin, and the quickest wins. At a margin of 0 it delivers everything."
    >
      <ul className="entries">
        {competitors.map((relayer) => (
          <Competitor key={relayer.name} relayer={relayer} task={task} />
        ))}
      </ul>
      {relayers && competitors.length === 0 && (
        <p className="muted">No relayer is left, so ISMP messages wait until you add one.</p>
      )}
      <TermsForm relayers={relayers ?? []} task={task} />
      <Outcome task={task} />
    </Card>
  )
}

async function withdraw(name: string): Promise<Report> {
  const proven = describeFees(await devnet.relayers.accumulate(name), ['accumulated'])
  const earnings = await devnet.relayers.withdraw(name)
  const asked = proven ?? describeFees(earnings, ['withdrawing'])
  if (asked)
    return { text: `${name} asked the hub for ${asked}. The payment travels as a message.` }
  const unproven = describeFees(earnings, ['unclaimed'])
  if (!unproven) return { text: `${name} has been paid all that it earned.` }
  return {
    tone: 'warn',
    text: `Nothing is proven yet. The hub takes the proof of ${unproven} once the delivery's block is final there and its challenge period is over.`,
  }
}

function Competitor({ relayer, task }: { relayer: RelayerReport; task: Task }): ReactNode {
  const { name, settings, earnings } = relayer
  const nothing = `0 ${feeToken.symbol}`
  const owed = describeFees(earnings, unpaid)
  const canWithdraw = !!describeFees(earnings, ['unclaimed', 'accumulated'])

  async function putBack(): Promise<string> {
    await devnet.relayers.add({ ...settings, name })
    if (relayer.isPaused) await devnet.relayers.pause(name)
    return `${name} is back.`
  }
  async function remove(): Promise<Report> {
    await devnet.relayers.remove(name)
    return { text: `Removed ${name}.`, undo: putBack }
  }
  const question = `${name} has not been paid ${owed}. Only a relayer of the same name can collect that later.`
  return (
    <li>
      <div>
        <strong>{name}</strong>{' '}
        <small>
          {name === 'ismp' && 'the message relayer, '}margin {settings?.margin}%, latency&nbsp;
          {settings?.latency}&nbsp;s
        </small>
        <p>
          Earned {describeFees(earnings, [...unpaid, 'withdrawn']) ?? nothing}, withdrawn{' '}
          {describeFees(earnings, ['withdrawn']) ?? nothing}
        </p>
      </div>
      <TaskButton task={task} job={canWithdraw && (() => withdraw(name))}>
        Withdraw
      </TaskButton>
      <TaskButton
        task={task}
        job={owed ? asking(question, 'Remove it anyway', remove) : remove}
        aria-label={`Remove ${name}`}
      >
        Remove
      </TaskButton>
    </li>
  )
}

function parseName(text: string, relayers: RelayerReport[]): string {
  const name = cleanText(text).toLowerCase()
  if (relayers.some((relayer) => relayer.name === name && !relayer.settings))
    throw new InputError('A relayer with another job has that name.')
  if (/^[a-z\d-]{1,32}$/.test(name)) return name
  throw new InputError('Use up to 32 letters, digits and dashes.')
}

function parseMargin(text: string): number {
  const margin = Number(parseAmount(text, { decimals: 2, symbol: '%' })) / 100
  if (margin > 1_000_000) throw new InputError('It must be at most a million.')
  return margin
}

/** Adds a relayer, or changes the one that has the name. */
function TermsForm({ relayers, task }: { relayers: RelayerReport[]; task: Task }): ReactNode {
  const nameField = useField('rival', (text) => parseName(text, relayers), 'relayer')
  const marginField = useField('20', parseMargin, 'margin')
  const latencyField = useField('0', (text) => Number(parseInteger(text, 0n, 86_400n)), 'latency')
  const terms = complete({
    name: nameField.value,
    margin: marginField.value,
    latency: latencyField.value,
  })
  const exists = relayers.some(({ name }) => name === nameField.value)

  async function save({ name, ...settings }: NonNullable<typeof terms>): Promise<string> {
    if (exists) await devnet.relayers.configure(name, settings)
    else await devnet.relayers.add({ name, ...settings })
    return `${exists ? 'Changed' : 'Added'} ${name}.`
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
