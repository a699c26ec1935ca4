import type { Address } from 'viem'
import type { Revert } from '../actions/decodeRevert.ts'
import { CrossyardError } from '../errors/base.ts'

export class YarTopUpLimitError extends CrossyardError {
  /** In the source chain's coin, or in its fee token. */
  readonly topUp: bigint

  constructor(topUp: bigint, maxTopUp: bigint) {
    super(
      'YarTopUpLimitError',
      `The send needs a top-up of ${topUp}, and \`maxTopUp\` is ${maxTopUp}.`,
      { advice: 'Raise `maxTopUp`, or call `depositYar` first.' },
    )
    this.topUp = topUp
  }
}

export class InsufficientYarDepositError extends CrossyardError {
  constructor(account: Address, deposit: bigint, amount: bigint) {
    super(
      'InsufficientYarDepositError',
      `${account} has a deposit of ${deposit}, and cannot withdraw ${amount}.`,
      {
        advice:
          'A payment counts once its block is final and the relayer has credited it. Locked fees do not count.',
      },
    )
  }
}

export class YarPermitExpiredError extends CrossyardError {
  constructor(signatureExpired: bigint, now: bigint) {
    super(
      'YarPermitExpiredError',
      `The permit expires at ${signatureExpired}, and the chain's time is ${now}.`,
      { advice: "Sign one with a later `signatureExpired`, in Unix seconds of the chain's clock." },
    )
  }
}

export class NoYarTxError extends CrossyardError {
  constructor(address: Address, verb: 'return' | 'send') {
    super('NoYarTxError', `The call to ${address} did not ${verb} a YarTX.`, {
      advice:
        'An app function must send one, and return the result of `_sendToPeer` or `YarRequest.send`.',
    })
  }
}

export class YarTransferEndedError extends CrossyardError {
  constructor(state: 'arrived' | 'cancelled' | 'refunded') {
    super('YarTransferEndedError', `The transfer is no longer open: its state is "${state}".`, {
      advice: state === 'cancelled' ? 'Call `refundYarTransfer`.' : 'There is nothing to recover.',
    })
  }
}

/** The chain has the contracts that YAR itself deploys, and they lack what the action needs. */
export class YarUnsupportedError extends CrossyardError {
  constructor(lack: string, advice: string, cause?: unknown) {
    super('YarUnsupportedError', `YAR's own contracts on this chain have no ${lack}.`, {
      advice,
      cause,
    })
  }
}

/** One of YAR's own apps would reject the YarTX, and what it carried could not be recovered. */
export class YarDeliveryRefusedError extends CrossyardError {
  readonly revert: Revert

  constructor(revert: Revert) {
    super('YarDeliveryRefusedError', `The destination would reject this: ${revert.description}`, {
      advice: revert.description.includes('before deploy')
        ? 'Call `deployYarBridgedToken`, and wait for its message.'
        : "YAR's own apps cannot retry or refund, so nothing was transferred.",
    })
    this.revert = revert
  }
}

export class UnbackedYarHubError extends CrossyardError {
  constructor(balance: bigint, amount: bigint) {
    super('UnbackedYarHubError', `The hub holds ${balance}, and cannot pay out ${amount}.`, {
      advice: "YAR's own hub credits deposits without coin. Withdraw less, or ask its operator.",
    })
  }
}
