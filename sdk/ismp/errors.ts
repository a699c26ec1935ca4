import type { Hash } from 'viem'
import type { Revert } from '../actions/decodeRevert.ts'
import { CrossyardError } from '../errors/base.ts'
import type { IsmpWaitReason } from './status.ts'

/** Something of one version of ISMP was asked of the other. */
export class IsmpVersionError extends CrossyardError {
  constructor(problem: string, advice: string) {
    super('IsmpVersionError', problem, { advice })
  }
}

/** The message has been delivered or timed out, so there is nothing to fund, deliver or claim. */
export class IsmpMessageFinishedError extends CrossyardError {
  constructor(id: Hash, outcome: 'delivered' | 'timedOut') {
    const how = outcome === 'delivered' ? 'been delivered' : 'timed out'
    super('IsmpMessageFinishedError', `The message ${id} has already ${how}.`)
  }
}

/** The message cannot be delivered, or timed out, as things stand. */
export class IsmpMessageNotReadyError extends CrossyardError {
  readonly waitingFor: IsmpWaitReason | undefined

  constructor(id: Hash, goal: 'delivered' | 'timed out', why: IsmpWaitReason | string) {
    super('IsmpMessageNotReadyError', `The message ${id} cannot be ${goal} now.`, {
      advice: typeof why === 'string' ? why : why.description,
    })
    this.waitingFor = typeof why === 'string' ? undefined : why
  }
}

export class HandlerRefusedError extends CrossyardError {
  readonly revert: Revert

  constructor(revert: Revert, cause: unknown) {
    super('HandlerRefusedError', `The ISMP handler refuses the call: ${revert.description}.`, {
      cause,
    })
    this.revert = revert
  }
}
