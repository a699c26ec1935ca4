import { CrossyardError } from '../../sdk/errors/base.ts'

/** A scenario that cannot be read, or whose assertion fails. */
export class ScenarioError extends CrossyardError {
  /** Counted from 1. */
  readonly line: number
  readonly reason: string

  constructor(line: number, reason: string) {
    super('ScenarioError', `line ${line}: ${reason}`)
    this.line = line
    this.reason = reason
  }
}
