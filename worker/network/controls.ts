import { type Hash, type Hex, numberToHex } from 'viem'
import { InvalidArgumentError } from '../../sdk/errors/input.ts'
import { UnknownSnapshotError } from './errors.ts'
import type { IsmpService } from './ismp/service.ts'
import type { Network } from './network.ts'
import type { NetworkConfig } from './options.ts'
import { createRelayerControls, type RelayerControls } from './relayerControls.ts'
import { createFaucet, type Faucet } from './wallet/faucet.ts'

/** What a user can do to a whole network. Arguments and results are plain data. */
export type NetworkControls = {
  relayers: RelayerControls
  ismp: IsmpService['controls']
  /** What tells this network from others. A reset makes a new one; an import brings its own. */
  id(): Promise<Hash>
  /** The network's options, with every default filled in. */
  config(): Promise<NetworkConfig>
  /** Resolves once no relayer can make progress. */
  settle(): Promise<void>
  /** The time that the next block will have, in Unix seconds. */
  now(): Promise<bigint>
  /** Moves the clock of every chain forward. */
  increaseTime(seconds: number | bigint): Promise<void>
  /** Sends coin and fee tokens to any address. */
  faucet: Faucet
  /** Marks the state of the whole network: chains, hubs, relayers and clock. */
  snapshot(): Promise<Hex>
  /** Goes back to a snapshot. That uses it up, with all later ones. */
  revert(id: Hex): Promise<void>
  /** The whole network as one file. */
  export(): Promise<Uint8Array>
  /** Replaces the network with an exported one that has the same chains and options. */
  import(file: Uint8Array): Promise<void>
  /** Deletes everything and starts from a new genesis. */
  reset(): Promise<void>
}

/** Keeps timestamps far inside 64 bits. */
const longestSkip = 2 ** 40

/** All but the protocols' own controls, which are replaced with each revert. */
export function createControls(network: Network): Omit<NetworkControls, 'ismp'> {
  return {
    relayers: createRelayerControls(network),
    id: async () => (await network.manifest()).id,
    config: () => network.use(({ config }) => config),
    async settle() {
      // Outside `use`, so that a revert or a close can interrupt an endless exchange of messages.
      const scheduler = await network.use((runtime) => runtime.scheduler)
      await scheduler.settle()
    },
    now: () => network.use(({ clock }) => clock.now()),
    async increaseTime(seconds) {
      const isWhole = typeof seconds === 'bigint' || Number.isInteger(seconds)
      if (!isWhole || seconds < 0 || seconds > longestSkip)
        throw new InvalidArgumentError(
          'seconds',
          `expected a whole number from 0 to ${longestSkip}`,
        )
      await network.use(({ clock }) => clock.advance(BigInt(seconds)))
    },
    faucet: createFaucet(network),
    snapshot: async () => numberToHex(await network.use(({ snapshots }) => snapshots.snapshot())),
    async revert(id) {
      if (!(await network.revert(Number(id)))) throw new UnknownSnapshotError(id)
    },
    export: () => network.export(),
    import: (file) => network.import(file),
    reset: () => network.reset(),
  }
}
