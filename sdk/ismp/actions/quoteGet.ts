import type { Client } from 'viem'
import { buildGet, type GetParameters } from '../buildDispatch.ts'
import { type IsmpQuote, quote } from '../quote.ts'

export type QuoteGetParameters = GetParameters

/** What the host would charge for a GET request. */
export async function quoteGet(client: Client, parameters: QuoteGetParameters): Promise<IsmpQuote> {
  return quote(client, await buildGet(client, parameters))
}
