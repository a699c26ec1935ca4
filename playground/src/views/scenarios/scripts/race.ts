import { Flag } from 'lucide-react'
import { isAddressEqual, parseUnits } from 'viem'
import { amountText } from '../../../lib/format.ts'
import { alpha, beta, devnet, feeToken } from '../../../network/devnet.ts'
import type { Scenario } from '../run.ts'
import { addRelayer } from '../settings.ts'
import { post } from './ismp.ts'
import { deliveryOf, expectOutcome, send } from './steps.ts'

const entrants = [
  { name: 'race-sleepy', margin: 0, latency: 30 },
  { name: 'race-greedy', margin: 100_000, latency: 0 },
  { name: 'race-nimble', margin: 20, latency: 0 },
]

export const relayerRace: Scenario = {
  id: 'race',
  icon: Flag,
  title: 'A relayer race',
  summary: 'Three relayers want one fee. The quickest whose margin is met takes it.',
  requires: { sources: [alpha] },
  async play(stage) {
    stage.step(
      'The usual relayers stand aside for three new ones. Sleepy asks no profit but takes 30 seconds, greedy asks a thousand times its cost, and nimble 20%.',
    )
    for (const { name, settings } of await devnet.relayers.list())
      if (settings) await devnet.relayers.pause(name)
    const racers = []
    for (const entrant of entrants) racers.push(await addRelayer(entrant))

    const fee = parseUnits('5', feeToken.decimals)
    stage.step(`Account 0 sends a POST that offers ${amountText(fee, feeToken)}.`)
    const message = await send(stage, post('Race you', { fee }))

    stage.step('Each simulates the delivery and prices it. Only the first receipt earns the fee.')
    const hash = deliveryOf(await expectOutcome(message, 'delivered'))
    const { from } = await devnet.client(beta.id).getTransaction({ hash })
    const winner = racers.find(({ address }) => address && isAddressEqual(address, from))
    if (winner !== racers.at(-1)) throw new Error('Another than nimble delivered it.')
    const results = racers.map(
      (racer) => `${racer.name} earned ${amountText(racer === winner ? fee : 0n, feeToken)}`,
    )
    stage.found(`${results.join(', ')}.`)
  },
}
