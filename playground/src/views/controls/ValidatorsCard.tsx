import { toStateMachineId } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import { plural } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { alpha, chains, devnet, hub } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { lieToHub } from '../../network/powers.ts'
import { ChainSelect } from '../../parts/ChainSelect.tsx'
import { TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function ValidatorsCard(): ReactNode {
  const [chain, setChain] = useState<DevnetChain>(alpha)
  const { data: client } = useRead('hubClientOf', chain, () =>
    hub('ismp_queryStateMachine', toStateMachineId(chain.id)),
  )
  const field = useField('60', (text) => Number(parseInteger(text, 0n, 2n ** 32n)))
  const task = useTask()
  const link = { chainId: chain.id, on: 'hub' } as const
  const period = field.value
  const isActive = client?.status === 'active'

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
        <TaskButton
          task={task}
          job={
            period !== undefined &&
            (() => devnet.ismp.setPeriods({ ...link, challengePeriod: period }))
          }
        >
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
        <TaskButton
          task={task}
          job={client && !isActive && (() => devnet.ismp.restoreConsensus(link))}
        >
          Restore the client
        </TaskButton>
      </div>
      <Outcome task={task} />
    </Card>
  )
}
