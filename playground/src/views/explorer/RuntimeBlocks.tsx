import type { ReactNode } from 'react'
import { formatClock } from '../../lib/format.ts'
import { useRead } from '../../network/hooks.ts'
import type { RuntimePlace } from '../../network/places.ts'
import { BlockLink } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Table } from '../../ui/layout.tsx'

export function RuntimeBlocks({
  place,
  heights,
}: {
  place: RuntimePlace
  heights: bigint[]
}): ReactNode {
  const query = useRead('runtimeBlocks', [place.key, heights], async () => {
    const blocks = await Promise.all(
      heights.map((height) => place.runtime('ismp_queryBlock', height)),
    )
    return blocks.filter((block) => block !== undefined)
  })
  return (
    <Loaded query={query}>
      {(blocks) => (
        <Table label="Block list" columns={['Block', 'Events', 'Time']}>
          {blocks.map(({ header, events }) => (
            <tr key={header.height}>
              <td>
                <BlockLink place={place} number={header.height} />
              </td>
              <td>{[...new Set(events.map(({ type }) => type))].join(', ') || 'None'}</td>
              <td>{header.height > 0n ? formatClock(header.timestamp) : 'Genesis'}</td>
            </tr>
          ))}
        </Table>
      )}
    </Loaded>
  )
}
