import type { Client } from 'viem'
import { findDriver } from './moduleChain/driver.ts'
import { chargeFor, toNative } from './payment.ts'
import type { Dispatch } from './version.ts'

/** What an ISMP message costs, in one currency. */
export type IsmpFees = {
  /** The host's own fee. */
  protocol: bigint
  /** The `fee` that the sender offers for delivery. */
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
  return {
    inFeeToken: itemize(charge, dispatch.fee),
    inSourceCoin:
      coin === undefined ? undefined : itemize(coin, charge && (coin * dispatch.fee) / charge),
  }
}
