import type { Client } from 'viem'
import { buildPost, type PostParameters } from '../buildDispatch.ts'
import { type IsmpQuote, quote } from '../quote.ts'

export type QuotePostParameters = PostParameters

/** What the host would charge for a POST request. */
export async function quotePost(
  client: Client,
  parameters: QuotePostParameters,
): Promise<IsmpQuote> {
  return quote(client, await buildPost(client, parameters))
}
