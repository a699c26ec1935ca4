import type { Client } from 'viem'
import { type IsmpQuote, quote } from '../quote.ts'
import { buildTeleport, type TeleportRoute } from './buildTeleport.ts'

export type QuoteTeleportParameters = TeleportRoute

/** The fees of a `teleport`. They are the same for every amount and recipient. */
export async function quoteTeleport(
  client: Client,
  parameters: QuoteTeleportParameters,
): Promise<IsmpQuote> {
  return quote(client, (await buildTeleport(client, parameters)).post)
}
