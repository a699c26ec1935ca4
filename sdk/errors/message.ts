import type { Hash } from 'viem'
import { CrossyardError } from './base.ts'

export class MessageNotFoundError extends CrossyardError {
  constructor(subject: 'message' | 'transaction', hash: Hash) {
    const check =
      'Check that it is mined, and that `clients` includes the chain that it was sent on.'
    super('MessageNotFoundError', `None of the chains holds the ${subject} ${hash}.`, {
      advice:
        subject === 'message' ? `${check} A transaction's hash goes to \`getMessages\`.` : check,
    })
  }
}

/** A search read `maxBlocks` of some chain. The message may be older. */
export class MessageSearchLimitError extends CrossyardError {
  /** Pass it to `getMessage` to go on. */
  readonly cursor: Readonly<Record<string, { blockNumber: bigint }>>

  constructor(id: Hash, cursor: MessageSearchLimitError['cursor']) {
    super('MessageSearchLimitError', `The message ${id} is not in the blocks that were searched.`, {
      advice: "Raise `maxBlocks`, or pass this error's `cursor` to `getMessage`.",
    })
    this.cursor = cursor
  }
}

export class MessageDroppedError extends CrossyardError {
  constructor(id: Hash) {
    super('MessageDroppedError', `The source chain does not hold the message ${id}.`, {
      advice: 'A reorg or a revert has dropped it. Send it again.',
    })
  }
}

export class WaitForMessageTimeoutError extends CrossyardError {
  constructor(id: Hash, lastKnown: string | undefined) {
    super('WaitForMessageTimeoutError', `Gave up waiting for the message ${id}.`, {
      advice: lastKnown,
    })
  }
}
