import { CrossyardError } from './base.ts'

/** An argument was refused before anything was signed. */
export class InvalidArgumentError extends CrossyardError {
  readonly argument: string

  constructor(argument: string, problem: string, advice?: string) {
    super('InvalidArgumentError', `Invalid \`${argument}\`: ${problem}.`, { advice })
    this.argument = argument
  }
}
