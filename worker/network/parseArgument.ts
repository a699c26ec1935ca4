import * as v from 'valibot'
import { InvalidArgumentError } from '../../sdk/errors/input.ts'

/** Checks an argument of a control. The error names the field at fault, or else the argument. */
export function parseArgument<output>(
  name: string,
  schema: v.GenericSchema<unknown, output>,
  input: unknown,
): output {
  const result = v.safeParse(schema, input, { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  const isUnknownKey = issue.type === 'strict_object' && issue.expected === 'never'
  const problem = isUnknownKey ? 'there is no such option' : issue.message
  throw new InvalidArgumentError(v.getDotPath(issue) ?? name, problem)
}

/** What a user calls a snapshot, a contract or a source. */
export const nameSchema = v.pipe(
  v.string('expected text'),
  v.nonEmpty('expected at least one character'),
  v.maxLength(1000, 'expected at most 1,000 characters'),
)
