import type { ReactNode } from 'react'
import { formatGwei, type Transaction } from 'viem'
import { callName } from '../../lib/decode.ts'
import { formatInteger, formatTime } from '../../lib/format.ts'
import { useDirectory } from '../../network/directory.ts'
import { useRead } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'
import { AddressLink, BlockLink, TransactionLink } from '../../parts/links.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Card, Facts, Table } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { blocksAt } from './blocksAt.ts'
import { DetailPage } from './DetailPage.tsx'
import { parseHeight } from './parseHeight.ts'

/** Without a hash, it is the chain's own block at that height. */
type BlockPageProps = { place: EvmPlace; height: string; hash: string | undefined }

export function BlockPage({ place, height, hash }: BlockPageProps): ReactNode {
  const query = useRead('block', [place.key, height, hash], async () => {
    const number = parseHeight(height)
    const blocks = number === undefined ? [] : await blocksAt(place, number, true)
    return blocks.find((block) => (hash ? block.hash === hash : block.canonical)) ?? null
  })
  return (
    <DetailPage noun="Block" title={`Block ${height}`} place={place} query={query}>
      {(block) => (
        <>
          {!block.canonical && (
            <Notice tone="warn">This block is on a side branch, so nothing in it counts.</Notice>
          )}
          <Card title="Header">
            <Facts
              of={{
                Number: formatInteger(block.number),
                Time: formatTime(block.timestamp),
                Hash: <HexValue value={block.hash} />,
                Parent: block.number > 0n && (
                  <BlockLink place={place} number={block.number - 1n} hash={block.parentHash} />
                ),
                'State root': <HexValue value={block.stateRoot} />,
                'Gas used': `${formatInteger(block.gasUsed)} of ${formatInteger(block.gasLimit)}`,
                'Base fee': `${formatGwei(block.baseFeePerGas ?? 0n)} gwei`,
              }}
            />
          </Card>
          <Card title="Transactions">
            <Transactions place={place} list={block.transactions} />
          </Card>
        </>
      )}
    </DetailPage>
  )
}

function Transactions({ place, list }: { place: EvmPlace; list: Transaction[] }): ReactNode {
  const { decode } = useDirectory(place)
  if (list.length === 0)
    return <p className="muted">None. Empty blocks are mined to make the ones before them final.</p>
  return (
    <Table label="Transaction list" columns={['Hash', 'From', 'To', 'Function']}>
      {list.map(({ hash, from, to, input }) => (
        <tr key={hash}>
          <td>
            <TransactionLink place={place} hash={hash} />
          </td>
          <td>
            <AddressLink place={place} address={from} />
          </td>
          <td>{to ? <AddressLink place={place} address={to} /> : 'New contract'}</td>
          <td>
            <code>{input === '0x' || !to ? 'none' : callName(decode.call(input, to), input)}</code>
          </td>
        </tr>
      ))}
    </Table>
  )
}
