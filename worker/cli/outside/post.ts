import { unescape as decode } from 'node:querystring'
import * as v from 'valibot'
import { isHex, stringify } from 'viem'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { printable } from '../describeError.ts'
import { publicUrl, secretsOf } from '../urls.ts'
import { faultInError, faultInStatus, NodeFault } from './faults.ts'
import { postText } from './postText.ts'

export type PostOptions = {
  /** For messages, as in "The node of alpha". */
  name: string
  /** Seconds. */
  timeout: number
  signal: AbortSignal
}

const errorSchema = v.union([
  v.object({
    code: v.optional(v.number()),
    message: v.optional(v.string(), ''),
    data: v.optional(v.unknown()),
  }),
  v.pipe(
    v.string(),
    v.transform((message) => ({ code: undefined, message, data: undefined })),
  ),
])
const replySchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ result: v.optional(v.unknown()), error: v.nullish(errorSchema) }),
)

/** `null` is no answer to these. */
const neverNull =
  /^eth_(blockNumber|call|chainId|estimateGas|gasPrice|get(Balance|Code|Logs|Proof|StorageAt|TransactionCount))$/

/** One attempt at one request. No error that it throws holds a secret of the URL. */
export async function post(url: URL, request: RpcRequest, options: PostOptions): Promise<unknown> {
  const node = `${options.name} (${publicUrl(url)})`
  const { status, body } = await exchange(node, url, request, options)
  const parsed = v.safeParse(replySchema, body)
  const { result, error } = parsed.success ? parsed.output : {}
  if (status === 429 || status === 401 || (!error && (result === undefined || status !== 200)))
    throw faultInStatus(node, status, body)

  const isEmpty = result === undefined || result === null
  if (!error) {
    if (isEmpty && neverNull.test(request.method))
      throw new NodeFault(`${node} gave an empty reply to ${request.method}.`)
    return result
  }
  const { code = rpcErrorCodes.invalidInput, message, data } = error
  const text = printable(withoutSecrets(message, url)).slice(0, 500)
  if (!isEmpty && !/revert/i.test(text))
    throw new NodeFault(`${node} answered with both a result and an error, so neither is used.`)
  // Some nodes nest a revert's data.
  const revertData = [data, Object(data).data].find((one) => isHex(one))
  // The hub's refusals speak of time-outs too, and mean a message's.
  const fault = request.method.startsWith('eth_') ? faultInError(node, code, text) : undefined
  throw fault ?? new RpcError(code, text, { data: revertData })
}

async function exchange(
  node: string,
  url: URL,
  request: RpcRequest,
  { timeout, signal }: PostOptions,
): Promise<{ status: number; body: string }> {
  const headers: Record<string, string> = {}
  if (url.username || url.password)
    headers.authorization = `Basic ${Buffer.from(decode(`${url.username}:${url.password}`)).toString('base64')}`

  // Not AbortSignal.any, which leaks while `signal` lives.
  const attempt = new AbortController()
  const abort = (): void => attempt.abort()
  const timer = setTimeout(abort, timeout * 1000)
  signal.addEventListener('abort', abort)
  try {
    signal.throwIfAborted()
    const { method, params = [] } = request
    const body = stringify({ jsonrpc: '2.0', id: 1, method, params })
    return await postText(`${url.origin}${url.pathname}${url.search}`, body, {
      headers,
      signal: attempt.signal,
    })
  } catch (error) {
    if (signal.aborted) throw new NodeFault('Interrupted.', { retries: 'none' })
    if (attempt.signal.aborted)
      throw new NodeFault(`${node} did not answer within ${timeout} s.`, {
        isOutage: true,
        retries: 'none',
      })
    const { code = 'no connection' } = Object(error)
    throw new NodeFault(`${node} cannot be reached (${code}).`, { isOutage: true })
  } finally {
    clearTimeout(timer)
    signal.removeEventListener('abort', abort)
  }
}

/** A node's error may quote the API key that it refuses. */
function withoutSecrets(text: string, url: URL): string {
  // Shorter ones are words such as `v3`.
  const secrets = secretsOf(url).filter((secret) => secret.length > 3)
  return secrets
    .flatMap((secret) => [secret, decode(secret)])
    .reduce((rest, secret) => rest.replaceAll(secret, '***'), text)
}
