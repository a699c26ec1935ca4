import * as v from 'valibot'
import { rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { describeError } from '../describeError.ts'

type Call = (request: RpcRequest) => Promise<unknown>
type Id = string | number | null
type Failure = { code: number; message: string; data?: unknown }
type Reply = { jsonrpc: '2.0'; id: Id } & ({ result: unknown } | { error: Failure })

const parseError = -32700
const largestBatch = 1000

const idSchema = v.nullable(v.union([v.string(), v.pipe(v.number(), v.finite())]))
const requestSchema = v.object({
  jsonrpc: v.optional(v.literal('2.0')),
  id: v.optional(idSchema),
  method: v.string(),
  params: v.optional(v.unknown()),
})

/** Answers one JSON-RPC 2.0 message, whatever it holds. `undefined`: it had only notifications. */
export async function answerMessage(text: string, call: Call): Promise<string | undefined> {
  let message: unknown
  try {
    message = JSON.parse(text)
  } catch {
    return refusal('The request is not valid JSON.', parseError)
  }
  if (!Array.isArray(message)) return JSON.stringify(await answerRequest(message, call))
  if (message.length === 0 || message.length > largestBatch)
    return refusal(`A batch must hold from 1 to ${largestBatch} requests.`)

  // In order, since a later request may count on an earlier one.
  const replies: Reply[] = []
  for (const request of message) {
    const reply = await answerRequest(request, call)
    if (reply) replies.push(reply)
  }
  return replies.length > 0 ? JSON.stringify(replies) : undefined
}

/** The answer to a message of which nothing ran. */
export function refusal(message: string, code: number = rpcErrorCodes.invalidRequest): string {
  return JSON.stringify({ jsonrpc: '2.0', id: null, error: { code, message } })
}

async function answerRequest(input: unknown, call: Call): Promise<Reply | undefined> {
  const parsed = v.safeParse(requestSchema, input)
  if (!parsed.success) {
    const message =
      'Expected a JSON-RPC 2.0 request: a "method" string, and a string or number "id".'
    const id = v.is(v.object({ id: idSchema }), input) ? input.id : null
    return { jsonrpc: '2.0', id, error: { code: rpcErrorCodes.invalidRequest, message } }
  }
  const { id, method, params } = parsed.output
  const outcome = await call({ method, params }).then(
    (result) => ({ result: result ?? null }),
    (error: unknown) => ({ error: toFailure(error) }),
  )
  return id === undefined ? undefined : { jsonrpc: '2.0', id, ...outcome }
}

function toFailure(error: unknown): Failure {
  const { code, data } = Object(error)
  const known = typeof code === 'number' ? code : rpcErrorCodes.internal
  return { code: known, message: describeError(error), data }
}
