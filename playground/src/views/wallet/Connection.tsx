import { Wallet } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Address } from 'viem'
import { useConnect, useConnection, useConnectors, useDisconnect } from 'wagmi'
import { shorten } from '../../lib/format.ts'
import { builtInId, devnet, devWallet } from '../../network/devnet.ts'
import { Button } from '../../ui/Button.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Select } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

const addresses = devnet.accounts.map(({ address }) => address)

export function Connectors(): ReactNode {
  const connectors = useConnectors()
  const { mutateAsync: connect } = useConnect()
  const task = useTask()
  return (
    <Card
      title="Connect"
      lead="The built-in wallet has ten funded accounts. A wallet of your own signs a description of each transaction, and is never asked to send a real one."
    >
      <div className="row">
        {connectors.map((connector) => (
          <TaskButton
            key={connector.uid}
            task={task}
            job={async () => void (await connect({ connector }))}
            variant={connector.id === builtInId ? 'primary' : undefined}
            icon={Wallet}
          >
            {connector.id === builtInId ? 'Built-in wallet' : connector.name}
          </TaskButton>
        ))}
      </div>
      {connectors.length === 1 && <small>This browser has no wallet extension.</small>}
      <Outcome task={task} />
    </Card>
  )
}

export function Connection({ address }: { address: Address }): ReactNode {
  const { connector } = useConnection()
  const { mutate: disconnect } = useDisconnect()
  const isBuiltIn = connector?.id === builtInId
  return (
    <Card
      title={isBuiltIn ? 'Built-in wallet' : (connector?.name ?? 'Wallet')}
      actions={<Button onClick={() => disconnect()}>Disconnect</Button>}
    >
      <HexValue value={address} />
      {isBuiltIn && (
        <Select
          label="Account"
          options={addresses}
          value={address}
          onChange={devWallet.selectAccount}
          nameOf={(option) => `Account ${addresses.indexOf(option)} (${shorten(option)})`}
        />
      )}
    </Card>
  )
}
