import type { Address, Chain, EIP1193Provider, PublicClient, Transport } from 'viem'
import type { IsmpHubClient } from '../../sdk/ismp/hubClient.ts'
import type { ModuleChain } from '../../sdk/ismp/moduleChain/client.ts'
import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import type { DevAccounts } from '../network/accounts.ts'
import type { ContractName, YarChainContractName } from '../network/contractNames.ts'
import type { NetworkControls } from '../network/controls.ts'
import type { GatewayContractName } from '../network/gateway/options.ts'
import type { ModuleChainOptions } from '../network/moduleChains/options.ts'
import type { ChainOptions, NetworkOptions } from '../network/options.ts'

export type DefaultChainKey = 'alpha' | 'beta' | 'gamma'

export type DevnetOptions<
  chainKey extends string = DefaultChainKey,
  moduleKey extends string = string,
> = Omit<NetworkOptions, 'chains' | 'moduleChains'> & {
  /**
   * Where the network is kept: an IndexedDB name, or a folder under Node. `false` keeps it in memory.
   * @default 'crossyard' in a browser, `false` under Node
   */
  persist?: string | false | undefined
  /** Replaces alpha, beta and gamma. The YAR chain is always there; set it under the key `yar`. */
  chains?: Record<chainKey, ChainOptions> | undefined
  /** Parachains and solochains, whose modules are TypeScript. There are none by default. */
  moduleChains?: Record<moduleKey, ModuleChainOptions> | undefined
  /** The code of your own modules, by name. Ignored in a browser: see `worker`. */
  modules?: ChainModules | undefined
  /** A file from `devnet.export()` to start from, if nothing is stored yet. */
  from?: Uint8Array | undefined
  /** Gets what contracts print with `console.log`. By default it goes to the console. */
  onConsoleLog?: ((log: { chainId: number; text: string }) => void) | undefined
  /**
   * The app's own worker, for modules of its own, or if its content security policy forbids `blob:` workers.
   * Its script needs one line: `import 'crossyard/devnet/worker'`. Ignored under Node.
   */
  worker?: Worker | (() => Worker) | undefined
}

export type DevnetChain<name extends string = ContractName> = Chain & {
  contracts: Record<name, { address: Address }> &
    Partial<Record<GatewayContractName, { address: Address }>>
}

export type DevnetChains<chainKey extends string = DefaultChainKey> = Record<
  chainKey,
  DevnetChain
> & { yar: DevnetChain<YarChainContractName> }

/** viem types the standard methods. A dev node has more: `anvil_*`, `debug_*`, subscriptions. */
export type DevnetProvider = EIP1193Provider & {
  request(request: { method: string; params?: unknown }): Promise<unknown>
}

type DevnetClient = PublicClient<Transport, Chain>

export type Devnet<
  chainKey extends string = DefaultChainKey,
  moduleKey extends string = string,
> = NetworkControls & {
  chains: DevnetChains<chainKey>
  moduleChains: Record<moduleKey, ModuleChain>
  /** Ten funded accounts of the public "test … junk" mnemonic. */
  accounts: DevAccounts
  /** A client for each chain and for the ISMP hub, as the SDK's tracking actions take them. */
  clients: readonly (DevnetClient | IsmpHubClient)[]
  /** A viem public client for one chain. */
  client(chainId: number): DevnetClient
  provider(chainId: number | 'hub'): DevnetProvider
  transport(chainId: number | 'hub'): Transport
  /** Stops the network, or leaves it to other tabs. Lets a Node process exit. */
  close(): Promise<void>
}

export type CreateDevnet = <
  const chainKey extends string = DefaultChainKey,
  const moduleKey extends string = string,
>(
  options?: DevnetOptions<chainKey, moduleKey>,
) => Promise<Devnet<chainKey, moduleKey>>
