import type { Hash } from 'viem'
import { InvalidArgumentError } from '../../sdk/errors/input.ts'
import { type ContractControls, createContractControls } from './contracts/controls.ts'
import type { IsmpService } from './ismp/service.ts'
import type { Network } from './network.ts'
import type { NetworkConfig } from './options.ts'
import { createRelayerControls, type RelayerControls } from './relayerControls.ts'
import { createSnapshotControls, type SnapshotControls } from './snapshotControls.ts'
import { createSourceControls, type SourceControls } from './sourceControls.ts'
import { createFaucet, type Faucet } from './wallet/faucet.ts'

/** What a user can do to a whole network. Arguments and results are plain data. */
export type NetworkControls = SnapshotControls & {
  relayers: RelayerControls
  ismp: IsmpService['controls']
  /** The names, ABIs and sources of the user's contracts. */
  contracts: ContractControls
  sources: SourceControls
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
  /** The whole network as one file. */
  export(): Promise<Uint8Array>
  /** Replaces the network with an exported one that has the same chains and options. */
  import(file: Uint8Array): Promise<void>
  /** Deletes everything but `sources`, and starts from a new genesis. */
  reset(): Promise<void>
}

/** Keeps timestamps far inside 64 bits. */
const longestSkip = 2 ** 40

/** All but the protocols' own controls, which are replaced with each revert. */
export function createControls(network: Network): Omit<NetworkControls, 'ismp'> {
  return {
    ...createSnapshotControls(network),
    contracts: createContractControls(network),
    sources: createSourceControls(network),
    relayers: createRelayerControls(network),
    id: async () => (await network.manifest()).id,
    config: () => network.use(({ config }) => config),
    settle: () => network.watch(({ scheduler }) => scheduler.settle()),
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
    export: () => network.export(),
    import: (file) => network.import(file),
    reset: () => network.reset(),
  }
}
