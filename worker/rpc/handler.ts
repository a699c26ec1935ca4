import * as v from 'valibot'
import { RpcError, rpcErrorCodes } from './errors.ts'

export type RpcRequest = { method: string; params?: unknown }

/** A connection that can receive subscription events. `closed` aborts when it ends. */
export type RpcSession = {
  notify(subscription: string, result: unknown): void
  closed: AbortSignal
}

/** Takes untrusted input. Resolves with JSON data, or rejects with an `RpcError`. */
export type RpcHandler = (request: RpcRequest, session?: RpcSession) => Promise<unknown>

export type RpcMethod = (params: readonly unknown[], session?: RpcSession) => Promise<unknown>
export type RpcMethods = Record<string, RpcMethod>

type ParameterSchemas = Record<string, v.GenericSchema>
type Arguments<schemas extends ParameterSchemas> = {
  [name in keyof schemas]: v.InferOutput<schemas[name]>
}

/** Defines a method by its positional parameters, in order. Errors use the names given here. */
export function method<const schemas extends ParameterSchemas>(
  schemas: schemas,
  run: (args: Arguments<schemas>, session?: RpcSession) => unknown,
): RpcMethod {
  const parameters = Object.entries(schemas)
  return async (params, session) => {
    if (params.slice(parameters.length).some((extra) => extra !== undefined && extra !== null))
      throw new RpcError(
        rpcErrorCodes.invalidParams,
        `Too many parameters: expected at most ${parameters.length}, got ${params.length}.`,
      )
    const args = parameters.map(([name, schema], position) => [
      name,
      parseParameter(name, schema, params[position] ?? undefined),
    ])
    return (await run(Object.fromEntries(args), session)) ?? null
  }
}

export function parseParameter<schema extends v.GenericSchema>(
  name: string,
  schema: schema,
  input: unknown,
): v.InferOutput<schema> {
  const result = v.safeParse(schema, input, { abortEarly: true })
  if (result.success) return result.output

  const [issue] = result.issues
  const path = [name, v.getDotPath(issue)].filter(Boolean).join('.')
  throw invalidParameter(path, issue.input === undefined ? 'it is missing' : issue.message)
}

export function invalidParameter(path: string, problem: string, cause?: unknown): RpcError {
  const message = `Invalid parameter "${path.slice(0, 200)}": ${problem.slice(0, 200)}.`
  return new RpcError(rpcErrorCodes.invalidParams, message, { cause })
}

export function createRpcHandler(methods: RpcMethods): RpcHandler {
  const byName = new Map(Object.entries(methods))
  return async (request, session) => {
    if (typeof request?.method !== 'string')
      throw new RpcError(rpcErrorCodes.invalidRequest, 'A request needs a "method" string.')
    const run = byName.get(request.method)
    if (!run)
      throw new RpcError(
        rpcErrorCodes.methodNotFound,
        `The method ${request.method.slice(0, 100)} does not exist or is not available.`,
      )
    const params = request.params ?? []
    if (!Array.isArray(params))
      throw new RpcError(rpcErrorCodes.invalidParams, '"params" must be an array.')
    return run(params, session)
  }
}
