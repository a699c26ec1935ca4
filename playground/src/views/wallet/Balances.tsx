import { useBalances } from 'crossyard/react'
import { Droplet } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Address } from 'viem'
import { Link } from 'wouter'
import { devnet, feeToken } from '../../network/devnet.ts'
import { evmPlaces } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { PlaceTag } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Table } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

export function Balances({ address }: { address: Address }): ReactNode {
  const balances = useBalances({ address })
  const task = useTask()
  async function pour(): Promise<string> {
    await devnet.faucet(address)
    return 'The faucet sent coin and fee tokens on every chain.'
  }
  return (
    <Card
      title="Balances"
      actions={
        <TaskButton task={task} job={pour} icon={Droplet}>
          Faucet
        </TaskButton>
      }
    >
      <Loaded query={balances}>
        {({ chains }) => (
          <Table label="Balances by chain" columns={['Chain', 'Coin', 'ISMP fee token']}>
            {evmPlaces.map((place) => {
              const { coin = 0n, feeToken: tokens = 0n } = chains[place.chain.id] ?? {}
              return (
                <tr key={place.key}>
                  <td>
                    <Link href={`/explorer/${place.key}/address/${address}`}>
                      <PlaceTag place={place} />
                    </Link>
                  </td>
                  <td>
                    <Amount value={coin} unit={place.chain.nativeCurrency} />
                  </td>
                  <td>
                    <Amount value={tokens} unit={feeToken} />
                  </td>
                </tr>
              )
            })}
          </Table>
        )}
      </Loaded>
      <Outcome task={task} />
    </Card>
  )
}
