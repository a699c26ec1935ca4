import type { Address } from 'viem'
import { CrossyardError } from './base.ts'

type Shortfall = { token: Address; owner: Address; balance: bigint; amount: bigint }

export class InsufficientTokenBalanceError extends CrossyardError {
  constructor({ token, owner, balance, amount }: Shortfall) {
    super(
      'InsufficientTokenBalanceError',
      `${owner} holds ${balance} units of the token ${token}, and needs ${amount}.`,
      { advice: `Send it at least ${amount - balance} more.` },
    )
  }
}
