import type { Message } from 'crossyard'
import type { ReactNode } from 'react'
import { useRelayers } from '../../network/hooks.ts'
import { relayerTitle, stateOf } from '../../network/relayers.ts'

/** The relayers of one protocol, each with a light for its state. */
export function RelayerChips({ protocol }: { protocol: Message['protocol'] }): ReactNode {
  const { data: relayers = [] } = useRelayers()
  const own = relayers.filter(({ name }) => (name === 'yar') === (protocol === 'yar'))
  return (
    <ul className="relayer-chips" aria-label={`${protocol.toUpperCase()} relayers`}>
      {own.map((relayer) => {
        const { label, tone } = stateOf(relayer)
        return (
          <li key={relayer.name} data-tone={tone} title={[label, ...relayer.stalls].join('\n')}>
            {relayerTitle(relayer.name)}
            <span className={tone === 'good' ? 'unseen' : undefined}>, {label.toLowerCase()}</span>
          </li>
        )
      })}
    </ul>
  )
}
