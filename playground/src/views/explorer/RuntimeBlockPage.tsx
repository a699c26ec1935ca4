import type { ReactNode } from 'react'
import { isHash } from 'viem'
import { Redirect } from 'wouter'
import { inferDatum, inferFields } from '../../lib/datum.ts'
import { formatTime } from '../../lib/format.ts'
import { unfoldCall } from '../../lib/signedCall.ts'
import { useRead } from '../../network/hooks.ts'
import { ismpHub, type RuntimePlace } from '../../network/places.ts'
import { BlockLink } from '../../parts/links.tsx'
import { Invocation, Value } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { DetailPage } from './DetailPage.tsx'
import { parseHeight } from './parseHeight.ts'

export function RuntimeBlockPage({
  place,
  height,
}: {
  place: RuntimePlace
  height: string
}): ReactNode {
  const query = useRead('runtimeBlock', [place.key, height], async () => {
    const number = parseHeight(height)
    return number === undefined ? null : ((await place.runtime('ismp_queryBlock', number)) ?? null)
  })
  return (
    <DetailPage noun="Block" title={`Block ${height}`} place={place} query={query}>
      {({ header, events, call }) => (
        <>
          <Card title="Header">
            <Facts
              of={{
                Number: String(header.height),
                Time: header.height > 0n ? formatTime(header.timestamp) : 'Genesis',
                Parent: header.height > 0n && (
                  <BlockLink place={place} number={header.height - 1n} />
                ),
                Transaction: header.height > 0n && <HexValue value={header.callHash} />,
                'State root': <HexValue value={header.stateRoot} />,
                'MMR root': place === ismpHub && <HexValue value={header.overlayRoot} />,
              }}
            />
          </Card>
          <div className="columns">
            <Card title="Events">
              {events.map(({ type, ...args }, index) => (
                <Invocation
                  // biome-ignore lint/suspicious/noArrayIndexKey: an event has only its position.
                  key={index}
                  place={place}
                  decoded={{ name: type, fields: inferFields(args) }}
                />
              ))}
              {events.length === 0 && <p className="muted">None.</p>}
            </Card>
            <Card title="Call">
              <Value place={place} datum={inferDatum(unfoldCall(call) ?? {})} />
            </Card>
          </div>
        </>
      )}
    </DetailPage>
  )
}

/** A runtime's block has one transaction, so its page is the block's. */
export function RuntimeTransactionPage(props: { place: RuntimePlace; hash: string }): ReactNode {
  const { place, hash } = props
  const query = useRead('runtimeHeight', [place.key, hash], async () => {
    return isHash(hash) ? ((await place.runtime('ismp_queryHeightOf', hash)) ?? null) : null
  })
  return (
    <DetailPage noun="Transaction" place={place} query={query}>
      {(height) => <Redirect href={`/explorer/${place.key}/block/${height}`} replace />}
    </DetailPage>
  )
}
