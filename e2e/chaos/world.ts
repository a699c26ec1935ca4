import { StorageFullError } from '../../worker/store/errors.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { deployProbe, sideOf } from '../ismp/fixture.ts'
import { openOn } from '../support/devnet.ts'

const options = { chains: { alpha: {}, beta: {} }, ismp: { relayTimeouts: true } }

/** A network on a store that can be made to fail, and to die with its process. */
export class World {
  /** Messages whose send was acknowledged, and that no reorg or revert has dropped since. */
  acknowledged = []
  tally = {}
  #database = createMemoryStore()
  #probes = []
  #fault

  static async create() {
    const world = new World()
    await world.#open()
    // The test steps the relayers itself, so that the seed decides how their work interleaves.
    await world.devnet.relayers.pause()
    for (const chain of [world.devnet.chains.alpha, world.devnet.chains.beta])
      world.#probes.push((await deployProbe(world.devnet, chain)).probe.address)
    for (const { client } of world.sides) await client.mine({ blocks: 2 })
    return world
  }

  get sides() {
    const { alpha, beta } = this.devnet.chains
    return [alpha, beta].map((chain, index) => sideOf(this.devnet, chain, this.#probes[index]))
  }

  count(event) {
    this.tally[event] = (this.tally[event] ?? 0) + 1
  }

  /**
   * Runs `task` with a fault at its `atWrite`th write: that write is `refused`, or the process dies
   * `before` it lands or just `after`. A dead process is replaced by a new one on the same store.
   */
  async withFault(kind, atWrite, task) {
    const fault = { kind, writesLeft: atWrite }
    this.#fault = fault
    await task().catch((error) => {
      if (fault.writesLeft > 0) throw error
    })
    if (fault.writesLeft <= 0) this.count(kind === 'refused' ? 'failed writes' : 'kills')
    const isDead = fault.writesLeft <= 0 && kind !== 'refused'
    if (isDead) await this.devnet.close()
    this.#fault = undefined
    if (isDead) await this.#open()
  }

  async #open() {
    this.devnet = await openOn({ ...this.#database, write: (batch) => this.#write(batch) }, options)
  }

  async #write(batch) {
    const fault = this.#fault
    const left = fault ? --fault.writesLeft : 1
    if (left > 0 || (left < 0 && fault.kind === 'refused')) return this.#database.write(batch)
    if (left === 0 && fault.kind === 'after') await this.#database.write(batch)
    throw new StorageFullError(new Error('injected fault'))
  }
}
