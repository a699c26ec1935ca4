import type { MessageStatus } from 'crossyard'
import type { ReactNode } from 'react'
import { isEvm } from '../../network/places.ts'
import { CallTrace } from '../../parts/CallTrace.tsx'
import { BlockLink, PlaceTag, TransactionLink } from '../../parts/links.tsx'
import { Disclosure } from '../../ui/Disclosure.tsx'
import { Proof, provenStops } from './Proof.tsx'
import { type Stop, stopsOf, stopTitles } from './stops.ts'

export function Timeline({ status }: { status: MessageStatus }): ReactNode {
  const stops = stopsOf(status)
  if (stops.length === 0) return <p className="muted">No chain holds a step of it.</p>
  return (
    <ol className="timeline">
      {stops.map((stop) => (
        <li key={stop.name} data-tone={stop.place.tone} data-reached={stop.isReached}>
          <div className="row">
            <h3>{stopTitles[stop.name]}</h3>
            {!stop.isReached && <span className="unseen">(still to come)</span>}
            {stop.name !== 'DELIVERY' && <code className="muted">{stop.name}</code>}
          </div>
          <Evidence stop={stop} status={status} />
        </li>
      ))}
    </ol>
  )
}

function Evidence({ stop, status }: { stop: Stop; status: MessageStatus }): ReactNode {
  const { name, place, blockNumber, transactionHash: hash } = stop
  return (
    <>
      <div className="row evidence">
        <PlaceTag place={place} />
        {blockNumber !== undefined && <BlockLink place={place} number={blockNumber} />}
        {hash && <TransactionLink place={place} hash={hash} />}
      </div>
      <div className="inspectors">
        {hash && provenStops.includes(name) && (
          <Disclosure summary="Proof">
            <Proof stop={stop} message={status.message} />
          </Disclosure>
        )}
        {hash && isEvm(place) && (
          <Disclosure summary="Call trace">
            <CallTrace place={place} hash={hash} />
          </Disclosure>
        )}
      </div>
    </>
  )
}
