import { toStateMachineId } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { plural } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { useKept } from '../../lib/kept.tsx'
import { alpha, chains, devnet, hub } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { lieToHub } from '../../network/powers.ts'
import { ChainSelect } from '../../parts/ChainSelect.tsx'
import { TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function ValidatorsCard(): ReactNode {
  const [chain, setChain] = useKept<DevnetChain>('validatorsChain', alpha)
  const { data: client } = useRead('hubClientOf', chain, () =>
    hub('ismp_queryStateMachine', toStateMachineId(chain.id)),
  )
  const field = useField('60', (text) => Number(parseInteger(text, 0n, 2n ** 32n)), 'period')
  const task = useTask({ subject: chain.id })
  const link = { chainId: chain.id, on: 'hub' } as const
  const period = field.value
  const isActive = client?.status === 'active'

  async function setPeriod(challengePeriod: number): Promise<string> {
    await devnet.ismp.setPeriods({ ...link, challengePeriod })
    return `The hub waits ${plural(challengePeriod, 'second')} before it trusts a block of ${chain.name}.`
  }
  async function restore(): Promise<string> {
    await devnet.ismp.restoreConsensus(link)
    return `The hub follows ${chain.name} again.`
  }
  const lie = (equivocate: boolean) => async (): Promise<ReactNode> => (
    <>
      They signed a false block {await lieToHub(chain, equivocate)}.{' '}
      <Link href="/explorer/hub">See what the fishermen do about it.</Link>
    </>
  )
  return (
    <Card
      title="Validators"
      lead={
        client
          ? `The hub's client of ${chain.name} is ${client.status}, with a challenge period of ${plural(client.challengePeriod, 'second')}.`
          : '…'
      }
    >
      <div className="inline-form">
        <ChainSelect options={chains} value={chain} onChange={setChain} />
        <TextInput label="Challenge period" field={field} suffix="s" inputMode="numeric" />
        <TaskButton task={task} job={period !== undefined && (() => setPeriod(period))}>
          Set
        </TaskButton>
      </div>
      <small>
        Fishermen veto a false header. If the true one is signed too, they prove fraud, which
        freezes the client.
      </small>
      <div className="row">
        <TaskButton task={task} job={isActive && lie(false)}>
          Sign a false header
        </TaskButton>
        <TaskButton task={task} job={isActive && lie(true)}>
          Sign both
        </TaskButton>
        <TaskButton task={task} job={client && !isActive && restore}>
          Restore the client
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Card>
  )
}
