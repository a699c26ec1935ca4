import type { IsmpRelayerOptions } from '../../network/ismp/relayerOptions.ts'
import type { ChainEntry } from './chains.ts'
import type { Table } from './table.ts'
import * as values from './values.ts'

/** The `[relayer]` table. */
export type RelayerEntry = {
  /** What is `undefined` takes the relayer's own default. */
  terms: Omit<IsmpRelayerOptions, 'name' | 'deliveryEndpoints'> & {
    deliveryEndpoints: values.ChainName[] | undefined
  }
  relayTimeouts: boolean
  /** Seconds between looks at idle chains. */
  pollInterval: number
  /** Seconds that a node has to answer. */
  requestTimeout: number
}

export const defaultRequestTimeout = 15

export function readRelayer(table: Table, chains: readonly ChainEntry[]): RelayerEntry {
  const deliveryEndpoints = table.optional('delivery_endpoints', values.chainNames)
  const isUnknown = (name: values.ChainName): boolean =>
    typeof name === 'string' && !chains.some((chain) => chain.name === name)
  for (const name of deliveryEndpoints?.filter(isUnknown) ?? [])
    table.fault('delivery_endpoints', `expected a chain whose state_machine is ${name}`)
  return {
    terms: {
      margin: table.optional('minimum_profit_percentage', values.amount),
      moduleFilter: table.optional('module_filter', values.modules),
      deliveryEndpoints,
      withdrawalFrequency: table.optional('withdrawal_frequency', values.count),
      minimumWithdrawalAmount: table.optional('minimum_withdrawal_amount', values.amount),
      accumulateFees: !table.optional('disable_fee_accumulation', values.flag),
    },
    relayTimeouts: table.optional('relay_timeouts', values.flag) ?? false,
    pollInterval: table.optional('poll_interval', values.seconds) ?? 4,
    requestTimeout: table.optional('request_timeout', values.seconds) ?? defaultRequestTimeout,
  }
}
