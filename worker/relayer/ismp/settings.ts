import type { LocalAccount } from 'viem'
import type { IsmpHubClient } from '../../../sdk/ismp/hubClient.ts'
import type { Store } from '../../store/store.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'

/** What each relayer and fisherman is given. No two share an account or a store. */
export type AgentOptions = {
  name: string
  account: LocalAccount
  store: Store
  endpoints: readonly ChainEndpoint[]
  hubClient: IsmpHubClient
}

export type RelayerOptions = AgentOptions & {
  /** Whether it also works on timeouts, which pay it nothing. */
  relayTimeouts: boolean
}
