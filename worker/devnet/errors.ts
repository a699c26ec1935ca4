import { CrossyardError } from '../../sdk/errors/base.ts'
import { disconnected } from '../network/errors.ts'

export class WorkerLoadError extends CrossyardError {
  readonly code: number = disconnected

  constructor(problem: string) {
    super('WorkerLoadError', `The devnet's worker did not start: ${problem}.`, {
      advice:
        "If the page's content security policy forbids `blob:` workers, pass your own as `worker`, and check that its script is served.",
    })
  }
}

/** The worker that ran the network went away: it was killed, or its tab was closed. */
export class CallInterruptedError extends CrossyardError {
  readonly code: number = disconnected
  /** If `true`, read the chain to see whether the call took effect before you repeat it. */
  readonly mayHaveRun: boolean

  constructor(method: string, mayHaveRun: boolean) {
    const result = mayHaveRun ? 'may or may not have run' : 'did not run'
    super('CallInterruptedError', `The devnet's worker stopped, and ${method} ${result}.`, {
      advice: 'All that it acknowledged is stored. If later calls fail too, open the devnet again.',
    })
    this.mayHaveRun = mayHaveRun
  }
}
