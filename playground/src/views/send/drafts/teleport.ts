import { getGatewayAsset, quoteTeleport, teleport } from 'crossyard'
import type { Address } from 'viem'
import { amountLiteral, literal } from '../../../lib/snippet.ts'
import { devnet, para } from '../../../network/devnet.ts'
import type { Need } from '../../../network/funds.ts'
import type { Asset } from '../../../network/gateway.ts'
import { bringStatements, chainLiteral, type Draft, type Ends, sendStatement } from './draft.ts'
import { itemize, type Terms, termsLiteral } from './ismp.ts'

export type Teleport = Ends & Terms & { asset: Asset; amount: bigint; recipient: Address }

export function teleportDraft({ from, to, asset, amount, recipient, ...terms }: Teleport): Draft {
  const client = devnet.client(from.id)
  const route = { targetChain: to, asset: asset.symbol, ...terms }
  const goods = { asset: literal(asset.symbol), amount: amountLiteral(amount, asset) }
  const bringing =
    from !== asset.home &&
    bringStatements('teleport', asset.home, {
      targetChain: chainLiteral(from),
      ...goods,
      to: 'wallet.account.address',
    })

  async function readToken(): Promise<Need['token']> {
    if (from === para) return asset.home === para ? undefined : asset
    return (await getGatewayAsset(client, { asset: asset.symbol })).token
  }
  return {
    from,
    needsPara: true,
    async quote() {
      const carried = { chain: from, token: await readToken(), amount }
      return itemize(await quoteTeleport(client, route), from, [carried])
    },
    send: (wallet) => teleport(wallet, { ...route, to: recipient, amount }),
    code:
      (bringing || '') +
      sendStatement('teleport', {
        targetChain: chainLiteral(to),
        ...goods,
        to: literal(recipient),
        ...termsLiteral(terms, from),
        // Left out, it would be an hour.
        timeout: literal(terms.timeout),
      }),
  }
}
