import { expect, test } from 'vitest'
import { runHostedChaos } from './runHostedChaos.ts'

test('behind hosted nodes that misbehave, `crossyard relay` ends each message once', async () => {
  const tally = await runHostedChaos({ seed: 1, messages: 30, burstSize: 3 })
  // The audit is in runHostedChaos. This shows that the seed gave it events to find.
  expect(Object.keys(tally)).toEqual(
    expect.arrayContaining(['failed requests', 'ismp delivered', 'yar delivered', 'yar rejected']),
  )
}, 600_000)
