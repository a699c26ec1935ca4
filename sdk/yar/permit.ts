import type { Client, Hex } from 'viem'
import { getBlock } from 'viem/actions'
import { ifServed } from '../actions/isPassingFault.ts'
import { YarPermitExpiredError } from './errors.ts'
import type { YarTx } from './yarTx.ts'

/** A payer's signed approval of one YarTX. Anyone may submit it. */
export type YarPermit = {
  yarTx: YarTx
  /** Unix seconds. It is valid before this time. */
  signatureExpired: bigint
  signature: Hex
}

/** The time of the next block: the last one is old on an idle chain. */
export async function getChainTime(client: Client): Promise<bigint> {
  const block = await ifServed(getBlock(client, { blockTag: 'pending' }))
  return (block ?? (await getBlock(client))).timestamp
}

export function assertNotExpired(signatureExpired: bigint, now: bigint): void {
  if (signatureExpired <= now) throw new YarPermitExpiredError(signatureExpired, now)
}
