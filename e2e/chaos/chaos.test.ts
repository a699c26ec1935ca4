import { expect, test } from 'vitest'
import { runChaos } from './runChaos.ts'

test('among kills, failed writes, reorgs, reverts and relayer faults, all ends once', async () => {
  const tally = await runChaos({ seed: 1, messages: 60, burstSize: 3 })
  // The audit is in runChaos. This shows that the seed gave it every kind of event to find.
  expect(Object.keys(tally).sort()).toEqual([
    'emptied pools',
    'failed writes',
    'ismp delivered',
    'ismp timedOut',
    'kills',
    'reorgs',
    'reverts',
    'starved relayers',
    'time skips',
    'yar delivered',
    'yar rejected',
  ])
})
