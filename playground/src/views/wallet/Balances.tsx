import { getBalances } from 'crossyard'
import { Droplet } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Address, Chain } from 'viem'
import { Link } from 'wouter'
import { devnet, feeToken, hasGateway, ismpChains } from '../../network/devnet.ts'
import { balanceOf, yard } from '../../network/gateway.ts'
import { useRead } from '../../network/hooks.ts'
import { chainOf, placeOf } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { PlaceTag } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Table } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

type Row = {
  chainId: number
  coin: bigint
  feeTokens: bigint | undefined
  yards: bigint | undefined
}

async function readRows(address: Address): Promise<Row[]> {
  const { chains } = await getBalances(devnet.clients, { address })
  const read = async (chain: Chain): Promise<Row> => ({
    chainId: chain.id,
    coin: chains[chain.id]?.coin ?? (await devnet.client(chain.id).getBalance({ address })),
    feeTokens: chains[chain.id]?.feeToken,
    yards: hasGateway ? await balanceOf(yard, chain, address) : undefined,
  })
  return Promise.all(ismpChains.map(read))
}

const columns = ['Chain', 'Coin', 'ISMP fee token', ...(hasGateway ? ['Gateway token'] : [])]

export function Balances({ address }: { address: Address }): ReactNode {
  const rows = useRead('balanceRows', address, () => readRows(address))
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
      <Loaded query={rows}>
        {(data) => (
          <Table label="Balances by chain" columns={columns}>
            {data.map((row) => (
              <BalanceRow key={row.chainId} address={address} {...row} />
            ))}
          </Table>
        )}
      </Loaded>
      <Outcome task={task} />
    </Card>
  )
}

function BalanceRow({
  address,
  chainId,
  coin,
  feeTokens,
  yards,
}: Row & { address: Address }): ReactNode {
  const place = placeOf(chainId)
  return (
    <tr>
      <td>
        <Link href={`/explorer/${place.key}/address/${address}`}>
          <PlaceTag place={place} />
        </Link>
      </td>
      <td>
        <Amount value={coin} unit={chainOf(chainId).nativeCurrency} />
      </td>
      <td>
        {feeTokens === undefined ? (
          <small>Its coin</small>
        ) : (
          <Amount value={feeTokens} unit={feeToken} />
        )}
      </td>
      {yards !== undefined && (
        <td>
          <Amount value={yards} unit={yard} />
        </td>
      )}
    </tr>
  )
}
