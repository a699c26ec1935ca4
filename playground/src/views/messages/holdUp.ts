import type { MessageStatus } from 'crossyard'
import type { RelayerReport } from 'crossyard/devnet'
import { describePaused } from '../../network/relayers.ts'

/** Why no relayer takes a message's next step. `paused` are those that would. */
export type HoldUp = { text: string; paused: string[] }

export function findHoldUp(
  { protocol, waitingFor }: MessageStatus,
  relayers: RelayerReport[],
): HoldUp | undefined {
  // The playground's relayers leave timeouts to their senders.
  if (waitingFor?.reason === 'timeoutClaim') return undefined
  const named = (name: string): RelayerReport[] => relayers.filter((one) => one.name === name)
  const carriers = relayers.filter(({ settings }) => settings)
  if (protocol === 'ismp' && carriers.length === 0)
    return { text: 'The ISMP relayer market, under Controls, has no relayer left.', paused: [] }

  // One of each group must run.
  const groups = protocol === 'yar' ? [named('yar')] : [named('ismp-consensus'), carriers]
  const paused = groups.filter((group) => group.every(({ isPaused }) => isPaused)).flat()
  if (paused.length === 0) return undefined
  return { text: describePaused(paused), paused: paused.map(({ name }) => name) }
}
