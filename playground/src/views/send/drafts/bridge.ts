import { bridgeYarErc20, quoteYarErc20Transfer } from 'crossyard'
import type { Address } from 'viem'
import type { Unit } from '../../../lib/amount.ts'
import { amountLiteral, literal } from '../../../lib/snippet.ts'
import { devnet } from '../../../network/devnet.ts'
import { chainLiteral, type Draft, type Ends, sendStatement } from './draft.ts'
import { itemize } from './yar.ts'

export type Token = Unit & { address: Address }

export type Bridging = Ends & { token: Token; amount: bigint; recipient: Address }

export function bridgeDraft({ from, to, token, amount, recipient }: Bridging): Draft {
  const parameters = { targetChain: to, token: token.address, amount, recipient }
  return {
    from,
    quote: async (owner) =>
      itemize(await quoteYarErc20Transfer(devnet.client(from.id), { ...parameters, owner }), from),
    send: (wallet) => bridgeYarErc20(wallet, parameters),
    code: sendStatement('bridgeYarErc20', {
      targetChain: chainLiteral(to),
      token: literal(token.address),
      amount: amountLiteral(amount, token),
      recipient: literal(recipient),
    }),
  }
}
