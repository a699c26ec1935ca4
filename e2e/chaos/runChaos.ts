import { seededRandom } from '../support/random.ts'
import { audit } from './audit.ts'
import { makeMove } from './moves.ts'
import { World } from './world.ts'

/** Sends at least `messages` among random faults, lets the network recover, and audits it. */
export async function runChaos({ seed, messages, burstSize, onProgress = (_count) => {} }) {
  const world = Object.assign(await World.create(), { burstSize })
  const random = seededRandom(seed)
  try {
    while (world.acknowledged.length < messages) {
      await makeMove(world, random)
      onProgress(world.acknowledged.length)
    }
    await world.devnet.relayers.resume()
    await world.devnet.settle()
    for (const { protocol, outcome } of await audit(world)) world.count(`${protocol} ${outcome}`)
    return world.tally
  } finally {
    await world.devnet.close()
  }
}
