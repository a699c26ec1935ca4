import { quoteTeleport, teleport } from 'crossyard'
import type { Address } from 'viem'
import { amountLiteral, literal } from '../../../lib/snippet.ts'
import { devnet } from '../../../network/devnet.ts'
import type { Asset } from '../../../network/gateway.ts'
import { chainLiteral, type Draft, type Ends, sendStatement } from './draft.ts'
import { itemize, type Terms, termsLiteral } from './ismp.ts'

export type Teleport = Ends & Terms & { asset: Asset; amount: bigint; recipient: Address }

export function teleportDraft({ from, to, asset, amount, recipient, ...terms }: Teleport): Draft {
  const route = { targetChain: to, asset: asset.symbol, ...terms }
  return {
    from,
    needsPara: true,
    quote: async () => itemize(await quoteTeleport(devnet.client(from.id), route), from),
    send: (wallet) => teleport(wallet, { ...route, to: recipient, amount }),
    code: sendStatement('teleport', {
      targetChain: chainLiteral(to),
      asset: literal(asset.symbol),
      amount: amountLiteral(amount, asset),
      to: literal(recipient),
      ...termsLiteral(terms, from),
      // Left out, it would be an hour.
      timeout: literal(terms.timeout),
    }),
  }
}
