import type { Wallet } from './assertWalletChain.ts'

const tails = new Map<string, Promise<unknown>>()

/**
 * Runs one account's sends on one chain in order. Sent together, they would take the same nonce and
 * count on the same allowance or deposit. It does not nest: wrap public actions only.
 */
export function inTurn<result>(wallet: Wallet, send: () => Promise<result>): Promise<result> {
  const key = `${wallet.chain.id}/${wallet.account.address.toLowerCase()}`
  const result = (tails.get(key) ?? Promise.resolve()).then(send)
  const release = (): void => {
    if (tails.get(key) === tail) tails.delete(key)
  }
  const tail = result.then(release, release)
  tails.set(key, tail)
  return result
}
