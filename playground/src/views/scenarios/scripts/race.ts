import type { RelayerReport } from 'crossyard/devnet'
import { Flag } from 'lucide-react'
import { parseUnits } from 'viem'
import { devnet, feeToken } from '../../../network/devnet.ts'
import { totalsOf } from '../../../network/relayers.ts'
import { amountText } from '../../../parts/Amount.tsx'
import type { Scenario } from '../run.ts'
import { post } from './ismp.ts'
import { expectOutcome, send, watchGrowth } from './steps.ts'

const racers = [
  { name: 'race-sleepy', margin: 0, latency: 30 },
  { name: 'race-greedy', margin: 100_000, latency: 0 },
  { name: 'race-nimble', margin: 20, latency: 0 },
]

const isRacer = ({ name }: RelayerReport): boolean => racers.some((racer) => racer.name === name)

async function removeRacers(): Promise<void> {
  for (const { name } of (await devnet.relayers.list()).filter(isRacer))
    await devnet.relayers.remove(name)
}

async function earnedBy(name: string): Promise<bigint> {
  const relayer = (await devnet.relayers.list()).find((one) => one.name === name)
  return totalsOf(relayer?.earnings ?? []).earned
}

export const relayerRace: Scenario = {
  id: 'race',
  icon: Flag,
  title: 'A relayer race',
  summary: 'Three relayers want one fee. The quickest whose margin is met takes it.',
  async play(stage) {
    stage.step(
      'The usual relayers stand aside for three new ones. Sleepy asks no profit but takes 30 seconds, greedy asks a thousand times its cost, and nimble 20%.',
    )
    // A reload may have cut an earlier race short.
    await removeRacers()
    for (const { name, settings } of await devnet.relayers.list())
      if (settings) await devnet.relayers.pause(name)
    try {
      for (const racer of racers) await devnet.relayers.add(racer)
      const gains = await Promise.all(racers.map(({ name }) => watchGrowth(() => earnedBy(name))))

      const fee = parseUnits('5', feeToken.decimals)
      stage.step(`Account 0 sends a POST that offers ${amountText(fee, feeToken)}.`)
      const message = await send(stage, post('Race you', { fee }))

      stage.step('Each simulates the delivery and prices it. Only the first receipt earns the fee.')
      await expectOutcome(message, 'delivered')
      const results = racers.map(
        async ({ name }, at) =>
          `${name} earned ${amountText((await gains[at]?.()) ?? 0n, feeToken)}`,
      )
      stage.found(`${(await Promise.all(results)).join(', ')}.`)
    } finally {
      await removeRacers()
    }
  },
}
