import { type IncomingMessage, request as overHttp } from 'node:http'
import { request as overHttps } from 'node:https'
import { text } from 'node:stream/consumers'

export type PostTextOptions = { headers?: Record<string, string>; signal?: AbortSignal }

/**
 * Posts JSON text. It follows no redirect, which could lead a loopback URL off this machine.
 * Not `fetch`, which costs several times the CPU for each of a relayer's many small requests.
 */
export async function postText(
  url: string,
  body: string,
  { headers, signal }: PostTextOptions = {},
): Promise<{ status: number; body: string }> {
  const send = url.startsWith('https:') ? overHttps : overHttp
  // Some providers refuse a request that names no agent.
  const allHeaders = { 'content-type': 'application/json', 'user-agent': 'crossyard', ...headers }
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    send(url, { method: 'POST', headers: allHeaders, signal }, resolve)
      .on('error', reject)
      .end(body)
  })
  return { status: response.statusCode ?? 0, body: await text(response) }
}
