import type { Address, LocalAccount } from 'viem'
import type { Chain } from '../chain/chain.ts'
import type { Clock } from '../chain/clock.ts'

/** What the methods of one chain's RPC share. */
export type RpcContext = {
  chain: Chain
  clock: Clock
  /** The unlocked accounts, by lower-case address. */
  accounts: ReadonlyMap<Address, LocalAccount>
  /** Reports Solidity `console.log` calls, given their calldata. */
  log(calls: readonly Uint8Array[]): void
}
