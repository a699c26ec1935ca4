import { CrossyardError } from '../../sdk/errors/base.ts'
import { InvalidArgumentError } from '../../sdk/errors/input.ts'
import { RpcError } from '../rpc/errors.ts'
import * as publicErrors from './publicErrors.ts'

/** Structured cloning keeps only an error's message. viem needs `code` and `data` too. */
type WireError = { message: string; fields: Record<string, unknown>; cause?: WireError | undefined }

export type Outcome<value = unknown> = { value: value } | { error: WireError }

const carriedFields = [
  ...['name', 'stack', 'code', 'data', 'argument', 'mayHaveRun'],
  ...['shortMessage', 'metaMessages', 'details'],
]
const deepestCause = 5

const classes = new Map<unknown, { prototype: Error }>(
  Object.entries({ ...publicErrors, InvalidArgumentError, RpcError }),
)

/** Turns a rejection into data that can be posted. */
export function toOutcome<value>(promise: Promise<value>): Promise<Outcome<value>> {
  return promise.then(
    (value) => ({ value }),
    (error: unknown) => ({ error: toWire(error, 0) }),
  )
}

export function fromOutcome<value>(outcome: Outcome<value>): value {
  if ('error' in outcome) throw fromWire(outcome.error)
  return outcome.value
}

function toWire(error: unknown, depth: number): WireError {
  if (!(error instanceof Error)) return { message: describe(error), fields: {} }
  const fields = carriedFields.flatMap((field) => {
    const value = postable(error, field)
    return value === undefined ? [] : [[field, value]]
  })
  const hasCause = error.cause !== undefined && depth < deepestCause
  return {
    message: describe(error.message),
    fields: Object.fromEntries(fields),
    cause: hasCause ? toWire(error.cause, depth + 1) : undefined,
  }
}

/** A user's module may throw anything, and an answer that cannot be posted would never arrive. */
function postable(error: Error, field: string): unknown {
  try {
    const value = Reflect.get(error, field)
    return typeof value === 'string' ? value : structuredClone(value)
  } catch {
    return undefined
  }
}

function describe(thrown: unknown): string {
  try {
    return String(thrown)
  } catch {
    return 'An object that is not an error was thrown.'
  }
}

function fromWire({ message, fields, cause }: WireError): Error {
  const error = new Error(message, cause && { cause: fromWire(cause) })
  const kind = classes.get(fields.name) ?? (fields.shortMessage ? CrossyardError : Error)
  return Object.assign(Object.setPrototypeOf(error, kind.prototype), fields)
}
