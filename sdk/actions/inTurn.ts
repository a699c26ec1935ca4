import { networkOf } from '../clients/networkOf.ts'
import type { Wallet } from './assertWalletChain.ts'

type Turn = { network: unknown; sender: string; ended: Promise<unknown> }

/** The last turn of each sender that has one under way. */
const lastTurns = /*#__PURE__*/ new Set<Turn>()

/**
 * Runs one account's sends on one chain in order. Sent together, they would take the same nonce and
 * count on the same allowance or deposit. It does not nest: wrap public actions only.
 */
export function inTurn<result>(wallet: Wallet, send: () => Promise<result>): Promise<result> {
  const network = networkOf(wallet)
  const sender = `${wallet.chain.id}/${wallet.account.address.toLowerCase()}`
  const before = [...lastTurns].find((one) => one.network === network && one.sender === sender)
  const result = Promise.resolve(before?.ended).then(send)
  const release = (): boolean => lastTurns.delete(turn)
  const turn = { network, sender, ended: result.then(release, release) }
  if (before) lastTurns.delete(before)
  lastTurns.add(turn)
  return result
}
