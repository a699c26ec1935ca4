import { toStateMachineId } from 'crossyard'
import { type Chain, parseEther, parseUnits } from 'viem'
import { plural } from '../../lib/format.ts'
import { alpha, devnet, feeToken, hub } from '../../network/devnet.ts'
import { pour } from '../../network/faucet.ts'
import { feeNeed } from '../../network/feeTokens.ts'
import { findLack, type Need } from '../../network/funds.ts'
import { addRelayer, setChallengePeriod } from './settings.ts'

/** What a scenario needs of the network, beyond coin and fee tokens on Alpha. */
export type Requirements = {
  /** The chains whose messages the hub must take at once. */
  sources?: Chain[]
  /** A relayer must deliver messages that offer no fee. */
  hasFreeDelivery?: boolean
  funds?: Need[]
}

/** `remedy` says what `mend` does. */
export type Obstacle = { text: string; remedy: string; mend(): Promise<unknown> }

export async function findObstacles(requirements: Requirements): Promise<Obstacle[]> {
  const { sources = [], hasFreeDelivery, funds = [] } = requirements
  const found = await Promise.all([
    ...sources.map(checkClient),
    hasFreeDelivery ? checkMarket() : [],
    checkFunds(funds),
  ])
  return found.flat()
}

async function checkClient(chain: Chain): Promise<Obstacle[]> {
  const client = await hub('ismp_queryStateMachine', toStateMachineId(chain.id))
  if (!client) return []
  const subject = `The hub's client of ${chain.name}`
  const obstacles: Obstacle[] = []
  if (client.status !== 'active')
    obstacles.push({
      text: `${subject} is ${client.status}.`,
      remedy: 'It can be restored.',
      mend: () => devnet.ismp.restoreConsensus({ chainId: chain.id, on: 'hub' }),
    })
  if (client.challengePeriod > 0n)
    obstacles.push({
      text: `${subject} has a challenge period of ${plural(client.challengePeriod, 'second')}.`,
      remedy: 'It can be lifted for this run.',
      mend: () => setChallengePeriod(chain, 0),
    })
  return obstacles
}

async function checkMarket(): Promise<Obstacle[]> {
  const market = (await devnet.relayers.list()).flatMap(({ settings }) => settings ?? [])
  if (market.some(({ margin }) => margin === 0)) return []
  const text =
    market.length === 0
      ? 'The ISMP relayer market has no relayer left.'
      : 'Every ISMP relayer asks for a margin, and this story offers no fee.'
  const mend = (): Promise<unknown> => addRelayer({ name: 'volunteer' })
  return [{ text, remedy: 'One can be added for this run.', mend }]
}

async function checkFunds(funds: Need[]): Promise<Obstacle[]> {
  const { address } = devnet.accounts[0]
  const lack = await findLack(address, [
    { chain: alpha, amount: parseEther('1') },
    feeNeed(alpha, parseUnits('10', feeToken.decimals)),
    ...funds,
  ])
  return lack
    ? [{ text: lack.text, remedy: 'The faucet can give more.', mend: () => pour(address) }]
    : []
}
