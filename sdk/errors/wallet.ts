import type { Chain, Hash } from 'viem'
import { CrossyardError } from './base.ts'

export class MissingAccountError extends CrossyardError {
  constructor() {
    super('MissingAccountError', 'There is no account to send from.', {
      advice: 'Give the wallet client an `account`, or connect the wallet first.',
    })
  }
}

export class WrongChainError extends CrossyardError {
  constructor(expected: Chain, actualId: number) {
    super(
      'WrongChainError',
      `The wallet is on chain ${actualId}, but this must be sent on ${expected.name} (${expected.id}).`,
      { advice: `Switch the wallet to ${expected.name}.` },
    )
  }
}

/** A transaction was mined and reverted, was replaced by its sender, or left a devnet's pool. */
export class TransactionFailedError extends CrossyardError {
  readonly hash: Hash

  constructor(hash: Hash, how: 'reverted' | 'was replaced' | 'was dropped') {
    super('TransactionFailedError', `The transaction ${hash} ${how}.`, {
      advice: 'It had no effect beyond its gas. Send it again to see what has changed.',
    })
    this.hash = hash
  }
}
