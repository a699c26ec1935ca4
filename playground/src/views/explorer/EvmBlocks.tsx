import type { ReactNode } from 'react'
import { type Block, formatBlock, type Hex, numberToHex, type RpcBlock } from 'viem'
import { formatClock, formatInteger, shorten } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'
import { BlockTree, type TreeBlock } from '../../parts/BlockTree.tsx'
import { BlockLink } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Table } from '../../ui/layout.tsx'

type BlocksAtHeight = {
  Method: 'crossyard_getBlocksAtHeight'
  Parameters: [Hex]
  ReturnType: (RpcBlock & { canonical: boolean })[]
}

type KnownBlock = Block<bigint, false, 'latest'> & { kind: TreeBlock['kind'] }

async function readBlocks({ chain }: EvmPlace, heights: bigint[]): Promise<KnownBlock[]> {
  const client = devnet.client(chain.id)
  const { number: finalized } = await client.getBlock({ blockTag: 'finalized' })
  const reads = heights.map((height) =>
    client.request<BlocksAtHeight>({
      method: 'crossyard_getBlocksAtHeight',
      params: [numberToHex(height)],
    }),
  )
  return (await Promise.all(reads)).flat().map((raw) => {
    const block = formatBlock(raw) as Block<bigint, false, 'latest'>
    const kind = !raw.canonical ? 'side' : block.number <= finalized ? 'final' : 'canonical'
    return { ...block, kind }
  })
}

export function EvmBlocks({ place, heights }: { place: EvmPlace; heights: bigint[] }): ReactNode {
  const query = useRead('blocks', [place.key, heights], () => readBlocks(place, heights))
  const toTreeBlock = ({ hash, parentHash, number, kind }: KnownBlock): TreeBlock => ({
    id: hash,
    parent: parentHash,
    column: Number(number),
    label: `#${number}`,
    kind,
    href: `/explorer/${place.key}/block/${hash}`,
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
