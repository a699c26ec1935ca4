import * as v from 'valibot'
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

const profitUnit = values.value(
  v.picklist(['percent', 'basis_points']),
  '"percent" or "basis_points"',
)

/** `isOurs`: `crossyard deploy` wrote the file. */
export function readRelayer(
  table: Table,
  chains: readonly ChainEntry[],
  isOurs: boolean,
): RelayerEntry {
  const deliveryEndpoints = readEndpoints(table, chains)
  return {
    terms: {
      margin: readMargin(table, chains, isOurs),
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

/** In percent. tesseract read the key as percent until January 2026, and as basis points since. */
function readMargin(
  table: Table,
  chains: readonly ChainEntry[],
  isOurs: boolean,
): number | undefined {
  const amount = table.optional('minimum_profit_percentage', values.amount)
  const stated = table.optional('minimum_profit_unit', profitUnit)
  if (!amount) return amount
  const isRecent = !isOurs && chains.some((chain) => chain.isRecent)
  const unit = stated ?? (isRecent ? 'basis_points' : 'percent')
  const margin = unit === 'percent' ? amount : amount / 100
  if (stated || isOurs) return margin

  const [percent, points] = [`${amount}%`, `${amount} basis points (${amount / 100}%)`]
  const reading = isRecent
    ? `read as ${points}, as tesseract has since January 2026, and not as ${percent}`
    : `read as ${percent}, as tesseract did before January 2026, and not as ${points}`
  table.notice(
    'minimum_profit_percentage',
    `${reading}. To choose, set minimum_profit_unit to ${profitUnit.expected} beside it.`,
  )
  return margin
}

/** A chain that is not served stays in the list, since an empty list means all. */
function readEndpoints(
  table: Table,
  chains: readonly ChainEntry[],
): values.ChainName[] | undefined {
  const key = 'delivery_endpoints'
  const endpoints = table.optional(key, values.endpoints)
  const hasUnknownIds = chains.some(({ name }) => typeof name !== 'number')
  for (const { name, text } of endpoints ?? []) {
    if (chains.some((chain) => chain.name === name)) continue
    if (typeof name === 'string')
      table.fault(key, `expected a chain whose state_machine is ${name}`)
    else if (name <= 0 || !hasUnknownIds)
      table.notice(key, `${text} is not one of this file's EVM chains, so it gets no deliveries.`)
  }
  return endpoints?.map(({ name }) => name)
}
