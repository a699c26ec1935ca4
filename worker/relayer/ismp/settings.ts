import type { Hex, LocalAccount } from 'viem'
import type { ChainClient } from '../../../sdk/clients/clients.ts'
import type { HubCall } from '../../../sdk/ismp/hubClient.ts'
import type { Store } from '../../store/store.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'

/** What each relayer and fisherman is given. No two share a store. */
export type AgentOptions = {
  name: string
  /** Its account on a chain, or without `chainId` on the hub. */
  account(chainId?: number): LocalAccount
  store: Store
  endpoints: readonly ChainEndpoint[]
  hub: HubCall
  /** The nodes are a devnet's own, and so are never behind their chains. */
  hasOwnNodes?: boolean | undefined
}

export type RelayerOptions = AgentOptions & {
  /** Whether it also works on timeouts, which pay it nothing. */
  relayTimeouts: boolean
  /** The parachains and solochains that it serves. */
  moduleChains: readonly ChainClient[]
}

/** The terms on which a message relayer works. */
export type RelayerSettings = {
  /** The profit that it asks over its cost, in percent. At 0 it delivers everything, fee or no fee. */
  margin: number
  /** Seconds that it waits before each thing that it does for a message. */
  latency: number
  /** The senders whose messages it takes, in lower case. Empty means all. */
  moduleFilter: Hex[]
  /** The ids of the chains to which it delivers. Empty means all. */
  deliveryEndpoints: number[]
  /** The most blocks that one of its log queries spans. By default, the chain's own limit. */
  queryBatchSize?: number | undefined
  /** Whether it proves its deliveries to the hub without being told to. */
  accumulateFees: boolean
  /** The least seconds between its withdrawals from one chain. */
  withdrawalFrequency: number
  /** The least balance that it withdraws without being told to, in dollars. */
  minimumWithdrawalAmount: number
}

export function serves(
  { moduleFilter, deliveryEndpoints }: RelayerSettings,
  sender: Hex,
  chainId: number | undefined,
): boolean {
  return (
    (moduleFilter.length === 0 || moduleFilter.includes(sender.toLowerCase() as Hex)) &&
    (deliveryEndpoints.length === 0 || deliveryEndpoints.some((id) => id === chainId))
  )
}
