import type { Client } from 'viem'
import { findDriver } from './moduleChain/driver.ts'
import { chargeFor, toNative } from './payment.ts'
import type { Dispatch } from './version.ts'

/** What an ISMP message costs, in one currency. */
export type IsmpFees = {
  /** The host's own fee. */
  protocol: bigint
  /** What the relayer gets, and a timeout refunds: the sender's `fee`, or all of a GET's charge. */
  relayer: bigint
  /** The sum, which the sender pays. */
  total: bigint
}

export type IsmpQuote = {
  inFeeToken: IsmpFees
  /** What `payWith: 'native'` costs, if the host has a router. */
  inSourceCoin: IsmpFees | undefined
}

function itemize(total: bigint, relayer: bigint): IsmpFees {
  return { protocol: total - relayer, relayer, total }
}

export async function quote(client: Client, dispatch: Dispatch): Promise<IsmpQuote> {
  const driver = findDriver(client)
  if (driver) return driver.quote(client, dispatch)
  const charge = await chargeFor(client, dispatch)
  const coin = await toNative(client, charge)
  // A host records all that it charges for a GET as the relayer's fee.
  const fee = dispatch.kind === 'getRequest' ? charge : dispatch.fee
  return {
    inFeeToken: itemize(charge, fee),
    inSourceCoin: coin === undefined ? undefined : itemize(coin, charge && (coin * fee) / charge),
  }
}
