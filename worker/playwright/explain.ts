import type { MessageStatus } from '../../sdk/messages/message.ts'
import type { MessageStep } from '../../sdk/protocol/types.ts'
import type { Devnet } from '../devnet/types.ts'

/** How far a message came, and all that is known of why it came no further. */
export async function explainStatus(devnet: Devnet, status: MessageStatus): Promise<string[]> {
  const nameOf = (chain: number | string): string =>
    Object.values(devnet.chains).find(({ id }) => id === chain)?.name ?? String(chain)
  const steps: readonly MessageStep[] = status.steps
  const lines = steps.map(
    (step) => `  ${step.status} on ${nameOf(step.chain)}, block ${step.blockNumber}`,
  )
  if (status.outcome === 'unknown')
    return ['Its source chain does not hold it: a revert or a reorg has dropped it.']
  if (status.protocol === 'yar' && status.revert)
    lines.push(`The target refused it: ${status.revert.description}`)
  if (status.waitingFor)
    lines.push(status.waitingFor.description, ...(await relayerTrouble(devnet)))
  return ['Its steps:', ...lines]
}

async function relayerTrouble({ relayers }: Devnet): Promise<string[]> {
  if (await relayers.isPaused()) return ['The relayers are paused: see `devnet.relayers.resume()`.']
  const reports = await relayers.list()
  return reports.flatMap(({ name, isPaused, stalls }) =>
    isPaused ? `Relayer ${name} is paused.` : stalls.map((stall) => `Relayer ${name}: ${stall}`),
  )
}
