import { bridgeYarErc20, quoteYarErc20Transfer } from 'crossyard'
import { type Address, zeroAddress } from 'viem'
import { amountLiteral, literal } from '../../../lib/snippet.ts'
import { devnet } from '../../../network/devnet.ts'
import type { Token } from '../../../network/holdings.ts'
import { bringStatements, chainLiteral, type Draft, type Ends, sendStatement } from './draft.ts'
import { itemize } from './yar.ts'

export type Bridging = Ends & { token: Token; amount: bigint; recipient: Address }

export function bridgeDraft({ from, to, token, amount, recipient }: Bridging): Draft {
  const parameters = { targetChain: to, token: token.address, amount, recipient }
  const { address, original } = token
  const carried = { chain: from, token: address === zeroAddress ? undefined : address, amount }
  const bringing =
    original &&
    bringStatements('bridgeYarErc20', original.chain, {
      targetChain: chainLiteral(from),
      token: literal(original.address),
      amount: amountLiteral(amount, token),
    })
  return {
    from,
    async quote(owner) {
      const quote = await quoteYarErc20Transfer(devnet.client(from.id), { ...parameters, owner })
      return itemize(quote, from, [carried])
    },
    send: (wallet) => bridgeYarErc20(wallet, parameters),
    uses: [original ?? { chain: from, address }, { chain: to, address: recipient }],
    code:
      (bringing ?? '') +
      sendStatement('bridgeYarErc20', {
        targetChain: chainLiteral(to),
        token: literal(address),
        amount: amountLiteral(amount, token),
        recipient: literal(recipient),
      }),
  }
}
