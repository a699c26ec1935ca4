import type { Address, HDAccount, PrivateKeyAccount } from 'viem'
import type { Chain } from '../chain/chain.ts'
import type { Clock } from '../chain/clock.ts'

/** An account whose key is at hand, so that it can sign any hash. */
export type UnlockedAccount = HDAccount | PrivateKeyAccount

/** What the methods of one chain's RPC share. */
export type RpcContext = {
  chain: Chain
  clock: Clock
  /** The unlocked accounts, by lower-case address. */
  accounts: ReadonlyMap<Address, UnlockedAccount>
  /** Reports Solidity `console.log` calls, given their calldata. */
  log(calls: readonly Uint8Array[]): void
}
