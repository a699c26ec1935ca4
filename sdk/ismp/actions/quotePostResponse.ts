import type { Client } from 'viem'
import { buildPostResponse, type PostResponseParameters } from '../buildDispatch.ts'
import { type IsmpQuote, quote } from '../quote.ts'

export type QuotePostResponseParameters = PostResponseParameters

/** What the host would charge for a POST response. */
export async function quotePostResponse(
  client: Client,
  parameters: QuotePostResponseParameters,
): Promise<IsmpQuote> {
  return quote(client, buildPostResponse(client, parameters))
}
