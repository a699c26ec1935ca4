import { Droplet } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Address, Chain } from 'viem'
import { Link } from 'wouter'
import { feeToken, ismpChains, para } from '../../network/devnet.ts'
import { pour } from '../../network/faucet.ts'
import { type Holding, readHoldings } from '../../network/holdings.ts'
import { useRead } from '../../network/hooks.ts'
import { placeOf } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { PlaceTag } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Table } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

type Row = { chain: Chain; holdings: Holding[] }

export function Balances({ address }: { address: Address }): ReactNode {
  const rows = useRead('holdings', address, () =>
    Promise.all(ismpChains.map((chain) => readHoldings(chain, address))),
  )
  const task = useTask({ name: 'faucet' })
  return (
    <Card
      title="Balances"
      lead={`ISMP's fees are paid in ${feeToken.symbol}, and on ${para.name} in its coin.`}
      actions={
        <TaskButton task={task} job={() => pour(address)} icon={Droplet}>
          Faucet
        </TaskButton>
      }
    >
      <Outcome task={task} />
      <Loaded query={rows}>
        {(data) => (
          <Table label="Balances by chain" columns={['Chain', 'Coin', 'Tokens']}>
            {ismpChains.map((chain, at) => (
              <BalanceRow key={chain.id} owner={address} chain={chain} holdings={data[at] ?? []} />
            ))}
          </Table>
        )}
      </Loaded>
    </Card>
  )
}

function BalanceRow({ owner, chain, holdings }: Row & { owner: Address }): ReactNode {
  const place = placeOf(chain.id)
  const [coin, ...tokens] = holdings
  return (
    <tr className="holdings" aria-label={chain.name}>
      <td>
        <Link href={`/explorer/${place.key}/address/${owner}`}>
          <PlaceTag place={place} />
        </Link>
      </td>
      <td>{coin && <Amount value={coin.balance} unit={coin} />}</td>
      <td>
        {tokens.length === 0 && <small>None</small>}
        {tokens.map((token) => (
          <p key={token.address + token.symbol}>
            <Amount value={token.balance} unit={token} />
            {token.original && <small> from {token.original.chain.name}</small>}
          </p>
        ))}
      </td>
    </tr>
  )
}
