import type { LocalAccount } from 'viem'
import type { HubCall } from '../../../sdk/ismp/hubClient.ts'
import type { Store } from '../../store/store.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'
import type { RuntimeEndpoint } from './sources.ts'

/** What each relayer and fisherman is given. No two share a store. */
export type AgentOptions = {
  name: string
  /** Its account on a chain, or without `chainId` on the hub. */
  account(chainId?: number): LocalAccount
  store: Store
  endpoints: readonly ChainEndpoint[]
  hub: HubCall
}

export type RelayerOptions = AgentOptions & {
  /** Whether it also works on timeouts, which pay it nothing. */
  relayTimeouts: boolean
  /** The chains of the runtime whose own messages it carries, the hub among them. */
  runtimes: readonly RuntimeEndpoint[]
}
