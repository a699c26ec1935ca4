import * as v from 'valibot'
import { jsonSize } from '../../chain/answerSize.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { InexactNumber, JsonTooLargeError, parseExactJson } from '../../utils/exactJson.ts'
import { describeError } from '../describeError.ts'
import { type Lease, serverLimits } from './capacity.ts'

type Id = string | number | bigint | null
type Failure = { code: number; message: string; data?: unknown }
type Outcome = { result: unknown } | { error: Failure }

/** One message and its answer. The caller ends the leases. */
export type Exchange = {
  call(request: RpcRequest): Promise<unknown>
  /** Runs a call when the server has room for one more. */
  inTurn<result>(task: () => Promise<result>): Promise<result>
  request: Lease
  answer: Lease
}

const parseError = -32700
/** About what a parsed value, and a message that waits its turn, take of the heap. */
const [valueBytes, messageBytes] = [64, 2048]

/** These wait for a block, so they must not keep the call that mines it from its turn. */
const waitsForBlock = /^eth_send(Raw)?TransactionSync$/

const idSchema = v.nullable(v.union([v.string(), v.number(), v.bigint()]))
const requestSchema = v.object({
  jsonrpc: v.optional(v.literal('2.0')),
  id: v.optional(idSchema),
  method: v.string(),
  params: v.optional(v.unknown()),
})

export const busy =
  'The server holds too many requests, so this one did not run. Send fewer at once.'

/** Answers one JSON-RPC 2.0 message, whatever it holds. `undefined`: it had only notifications. */
export async function answerMessage(
  bytes: Uint8Array,
  exchange: Exchange,
): Promise<Buffer | undefined> {
  let parsed: ReturnType<typeof parseExactJson>
  try {
    parsed = parseExactJson(new TextDecoder().decode(bytes), serverLimits.jsonValues)
  } catch (error) {
    return error instanceof JsonTooLargeError
      ? refusal(`The request is too large. ${error.message}`, rpcErrorCodes.limitExceeded)
      : refusal('The request is not valid JSON.', parseError)
  }
  const { value: message, values } = parsed
  const requests: unknown[] = Array.isArray(message) ? message : [message]
  if (requests.length === 0 || requests.length > serverLimits.batchCalls)
    return refusal(`A batch must hold from 1 to ${serverLimits.batchCalls} requests.`)

  const answer = new Answer(exchange)
  if (!exchange.request.grow(bytes.length + values * valueBytes + messageBytes)) answer.stop(busy)
  // In order, since a later request may count on an earlier one.
  for (const request of requests) await answer.add(request)
  if (!Array.isArray(message) || answer.replies.length === 0) return answer.replies[0]
  const parts = answer.replies.flatMap((reply, at) => [Buffer.from(at === 0 ? '[' : ','), reply])
  return Buffer.concat([...parts, Buffer.from(']')])
}

/** The answer to a message of which nothing ran. */
export function refusal(message: string, code: number = rpcErrorCodes.invalidRequest): Buffer {
  return encode(null, { error: { code, message } })
}

/** The replies to one message. Each is encoded at once, which takes it off the heap. */
class Answer {
  readonly replies: Buffer[] = []
  readonly #exchange: Exchange
  #room: number = serverLimits.answerBytes
  #stopped: Outcome | undefined

  constructor(exchange: Exchange) {
    this.#exchange = exchange
  }

  /** Refuses all later requests. */
  stop(message: string): void {
    this.#stopped = { error: { code: rpcErrorCodes.limitExceeded, message } }
  }

  async add(input: unknown): Promise<void> {
    const parsed = v.safeParse(requestSchema, input)
    if (!parsed.success) {
      const message =
        'Expected a JSON-RPC 2.0 request: a "method" string, and a string or number "id".'
      const id = v.is(v.object({ id: idSchema }), input) ? input.id : null
      this.replies.push(encode(id, { error: { code: rpcErrorCodes.invalidRequest, message } }))
      return
    }
    const { id, method, params } = parsed.output
    if (this.#stopped) {
      if (id !== undefined) this.replies.push(encode(id, this.#stopped))
      return
    }
    const run = async (): Promise<void> => {
      const outcome = await this.#call({ method, params })
      if (id !== undefined) this.replies.push(this.#fit(id, outcome))
    }
    await (waitsForBlock.test(method) ? run() : this.#exchange.inTurn(run))
  }

  async #call(request: RpcRequest): Promise<Outcome> {
    try {
      assertReadable(request.params)
      return { result: (await this.#exchange.call(request)) ?? null }
    } catch (error) {
      const { code, data } = Object(error)
      const known = typeof code === 'number' ? code : rpcErrorCodes.internal
      return { error: { code: known, message: describeError(error), data } }
    }
  }

  #fit(id: Id, outcome: Outcome): Buffer {
    // Measured first, since a result that shares its strings is far larger as text.
    const { answerBytes } = serverLimits
    const reply = jsonSize(outcome, answerBytes) <= answerBytes ? encode(id, outcome) : undefined
    const fits = reply && reply.length <= this.#room
    if (fits && this.#exchange.answer.grow(reply.length)) {
      this.#room -= reply.length
      return reply
    }
    const problem = fits
      ? 'The server holds too many answers that are not read yet'
      : `The answer is over the limit of ${answerBytes} bytes`
    this.stop(`${problem}, so this request did not run.`)
    const message = `${problem}. This request ran, but its result is left out.`
    return encode(id, { error: { code: rpcErrorCodes.limitExceeded, message } })
  }
}

function encode(id: Id, outcome: Outcome): Buffer {
  const idText = typeof id === 'bigint' ? String(id) : JSON.stringify(id)
  const [name, value] = 'error' in outcome ? ['error', outcome.error] : ['result', outcome.result]
  const parts = [`{"jsonrpc":"2.0","id":${idText},"${name}":`, JSON.stringify(value), '}']
  return Buffer.concat(parts.map((part) => Buffer.from(part)))
}

function assertReadable(value: unknown, depth = 0): void {
  if (typeof value !== 'object' || !value) return
  if (value instanceof InexactNumber)
    throw new RpcError(
      rpcErrorCodes.invalidParams,
      `The number ${value.text.slice(0, 40)} cannot be read without rounding it.`,
    )
  if (depth >= serverLimits.jsonDepth)
    throw new RpcError(
      rpcErrorCodes.invalidParams,
      `"params" is nested over ${serverLimits.jsonDepth} levels deep.`,
    )
  for (const item of Object.values(value)) assertReadable(item, depth + 1)
}
