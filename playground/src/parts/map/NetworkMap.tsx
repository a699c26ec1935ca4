import type { ListedMessage } from 'crossyard'
import { useMessageHistory } from 'crossyard/react'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import { formatInteger } from '../../lib/format.ts'
import { useRead } from '../../network/hooks.ts'
import { heightOf, ismpHub, type KnownPlace, places } from '../../network/places.ts'
import { Spinner } from '../../ui/Button.tsx'
import { ismpHubPoint, type Point, trackPath, yarHubPoint } from './geometry.ts'
import { pointOf, spokes, yarHub } from './layout.ts'
import { RelayerChips } from './RelayerChips.tsx'
import { Traveller } from './Traveller.tsx'
import './map.css'

export const recentLimit = 6

export function NetworkMap(): ReactNode {
  return (
    <section className="map" aria-label="Network map">
      <RelayerChips protocol="yar" />
      <div className="yard">
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
          {spokes.map((place) => {
            const point = pointOf(place) as Point
            return (
              <g key={place.key}>
                {place.chain && <path data-tone="yar" d={trackPath(point, yarHubPoint)} />}
                <path data-tone="ismp" d={trackPath(point, ismpHubPoint)} />
              </g>
            )
          })}
        </svg>
        <Travellers />
        {places.map((place) => (
          <Station key={place.key} place={place} />
        ))}
      </div>
      <RelayerChips protocol="ismp" />
    </section>
  )
}

function Travellers(): ReactNode {
  const { data, isFetchedAfterMount } = useMessageHistory({ limit: recentLimit })
  const [before, setBefore] = useState<ListedMessage[]>()
  if (!before && isFetchedAfterMount && data) setBefore(data)
  return (
    before &&
    data?.map((message) => (
      <Traveller
        key={message.id}
        message={message}
        isNew={!before.some(({ id }) => id === message.id)}
      />
    ))
  )
}

function Station({ place }: { place: KnownPlace }): ReactNode {
  const { data: height } = useRead('height', place.key, () => heightOf(place))
  const { x, y } = pointOf(place) as Point
  const isHub = place === yarHub || place === ismpHub
  return (
    <Link
      href={`/explorer/${place.key}`}
      className="station"
      data-tone={place.tone}
      data-hub={isHub}
      style={{ left: `${x}%`, top: `${y}%`, maxWidth: isHub ? 'none' : `${86 / spokes.length}%` }}
    >
      <strong>{place === yarHub ? 'YAR hub' : place.name}</strong>
      <small key={height}>{height === undefined ? <Spinner /> : `#${formatInteger(height)}`}</small>
    </Link>
  )
}
