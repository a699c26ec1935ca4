import { CrossyardError } from '../../sdk/errors/base.ts'
import { disconnected } from '../network/errors.ts'

export class WorkerLoadError extends CrossyardError {
  readonly code: number = disconnected

  constructor(problem: string, advice?: string) {
    super('WorkerLoadError', `The devnet's worker did not start: ${problem}.`, { advice })
  }
}

export type Silent = 'leader' | 'worker'

/** The thread that runs the network is frozen or blocked. Calls work again once it answers. */
export class DevnetUnresponsiveError extends CrossyardError {
  /** EIP-1474's "resource unavailable". viem does not retry it. */
  readonly code: number = -32002
  /** If `true`, the call had been sent, and may still take effect when that thread wakes. */
  readonly mayHaveRun: boolean

  constructor(who: Silent, seconds: number, method: string, mayHaveRun: boolean) {
    const [subject, remedy] =
      who === 'leader'
        ? ['The tab that runs the devnet', 'Bring that tab to the front, or close it.']
        : ["The devnet's worker", 'If it stays blocked, reload the page.']
    const result = mayHaveRun ? 'may have run, or may run when it wakes' : 'did not run'
    super(
      'DevnetUnresponsiveError',
      `${subject} has not answered for ${seconds} s, and ${method} ${result}.`,
      { advice: `Nothing is lost, and calls work again as soon as it answers. ${remedy}` },
    )
    this.mayHaveRun = mayHaveRun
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
