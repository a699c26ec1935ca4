import type { Address } from 'viem'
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
