import type { ReactNode } from 'react'
import { formatClock, formatTime } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { hub } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import type { Place } from '../../network/places.ts'
import { BlockLink } from '../../parts/links.tsx'
import { Invocation, Value } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Facts, Table } from '../../ui/layout.tsx'
import { DetailPage } from './DetailPage.tsx'

export function HubBlocks({ place, heights }: { place: Place; heights: bigint[] }): ReactNode {
  const query = useRead('hubBlocks', [place.key, heights], async () => {
    const blocks = await Promise.all(heights.map((height) => hub('ismp_queryBlock', height)))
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
              <td>{formatClock(header.timestamp)}</td>
            </tr>
          ))}
        </Table>
      )}
    </Loaded>
  )
}

export function HubBlockPage({ place, height }: { place: Place; height: string }): ReactNode {
  const query = useRead('hubBlock', [place.key, height], async () => {
    return (await hub('ismp_queryBlock', parseInteger(height))) ?? null
  })
  return (
    <DetailPage noun="Block" place={place} query={query}>
      {({ header, events, call }) => (
        <>
          <Card title="Header">
            <Facts
              of={{
                Number: String(header.height),
                Time: formatTime(header.timestamp),
                Parent: header.height > 0n && (
                  <BlockLink place={place} number={header.height - 1n} />
                ),
                'State root': <HexValue value={header.stateRoot} />,
                'MMR root': <HexValue value={header.overlayRoot} />,
              }}
            />
          </Card>
          <div className="columns">
            <Card title="Events">
              {events.map(({ type, ...args }, index) => (
                // biome-ignore lint/suspicious/noArrayIndexKey: an event has only its position.
                <Invocation key={index} place={place} value={{ name: type, args }} />
              ))}
              {events.length === 0 && <p className="muted">None.</p>}
            </Card>
            <Card title="Call">
              <Value place={place} value={call ?? {}} />
            </Card>
          </div>
        </>
      )}
    </DetailPage>
  )
}
