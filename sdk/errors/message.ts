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
