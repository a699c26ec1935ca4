import type { ReactNode } from 'react'
import { formatClock, formatInteger, shorten } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'
import { BlockTree, type TreeBlock } from '../../parts/BlockTree.tsx'
import { BlockLink } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Table } from '../../ui/layout.tsx'
import { type BranchBlock, blocksAt } from './blocksAt.ts'

type KnownBlock = BranchBlock<false> & Pick<TreeBlock, 'kind'>

async function readBlocks(place: EvmPlace, heights: bigint[]): Promise<KnownBlock[]> {
  const final = await devnet.client(place.chain.id).getBlock({ blockTag: 'finalized' })
  const blocks = await Promise.all(heights.map((height) => blocksAt(place, height, false)))
  return blocks.flat().map((block) => ({
    ...block,
    kind: !block.canonical ? 'side' : block.number <= final.number ? 'final' : 'canonical',
  }))
}

export function EvmBlocks({ place, heights }: { place: EvmPlace; heights: bigint[] }): ReactNode {
  const query = useRead('blocks', [place.key, heights], () => readBlocks(place, heights))
  const toTreeBlock = ({ hash, parentHash, number, kind }: KnownBlock): TreeBlock => ({
    id: hash,
    parent: parentHash,
    column: Number(number),
    label: `#${number}`,
    kind,
    href: `/explorer/${place.key}/block/${number}/${hash}`,
  })
  return (
    <Loaded query={query}>
      {(blocks) => (
        <>
          {blocks.length > 0 && <BlockTree blocks={blocks.map(toTreeBlock)} tone={place.tone} />}
          <Table label="Block list" columns={['Block', 'Transactions', 'Gas used', 'Time', 'Hash']}>
            {blocks
              .filter(({ kind }) => kind !== 'side')
              .map(({ hash, number, transactions, gasUsed, timestamp }) => (
                <tr key={hash}>
                  <td>
                    <BlockLink place={place} number={number} />
                  </td>
                  <td>{transactions.length}</td>
                  <td>{formatInteger(gasUsed)}</td>
                  <td>{formatClock(timestamp)}</td>
                  <td>
                    <code>{shorten(hash)}</code>
                  </td>
                </tr>
              ))}
          </Table>
        </>
      )}
    </Loaded>
  )
}
