import type { Message } from 'crossyard'
import type { ReactNode } from 'react'
import { humanize } from '../../lib/format.ts'
import { useArePaused, useRelayers } from '../../network/hooks.ts'

/** The relayers of one protocol, each with a light for its state. */
export function RelayerChips({ protocol }: { protocol: Message['protocol'] }): ReactNode {
  const { data: relayers = [] } = useRelayers()
  const arePaused = useArePaused()
  const own = relayers.filter(({ name }) => (name === 'yar') === (protocol === 'yar'))
  return (
    <ul className="relayer-chips" aria-label={`${protocol.toUpperCase()} relayers`}>
      {own.map(({ name, stalls }) => {
        const [state, tone] = arePaused
          ? ['paused', 'warn']
          : stalls.length > 0
            ? ['stalled', 'bad']
            : ['running', 'good']
        return (
          <li key={name} data-tone={tone} title={[state, ...stalls].join('\n')}>
            {relayerTitle(name)}
            <span className={state === 'running' ? 'unseen' : undefined}>, {state}</span>
          </li>
        )
      })}
    </ul>
  )
}

const titles: Record<string, string> = {
  yar: 'YAR relayer',
  ismp: 'Message relayer',
  'ismp-consensus': 'Consensus relayer',
}

export function relayerTitle(name: string): string {
  return (
    titles[name] ?? (name.startsWith('ismp-') ? humanize(name.slice(5).replaceAll('-', ' ')) : name)
  )
}
