import type { Address } from 'viem'
import { CrossyardError } from './base.ts'

type Shortfall = { token: Address; owner: Address; balance: bigint; amount: bigint }

export class InsufficientTokenBalanceError extends CrossyardError {
  readonly token: Address
  readonly owner: Address
  readonly balance: bigint
  readonly amount: bigint

  constructor({ token, owner, balance, amount }: Shortfall) {
    super(
      'InsufficientTokenBalanceError',
      `${owner} holds ${balance} units of the token ${token}, and needs ${amount}.`,
      { advice: `Send it at least ${amount - balance} more.` },
    )
    this.token = token
    this.owner = owner
    this.balance = balance
    this.amount = amount
  }
}
