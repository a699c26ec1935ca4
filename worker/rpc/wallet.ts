import type { Address } from 'viem'
import { toBytes } from '../chain/bytes.ts'
import { type Call, type Transaction, toSerializable } from '../chain/transaction.ts'
import type { RpcContext, UnlockedAccount } from './context.ts'
import { RpcError, rpcErrorCodes } from './errors.ts'

export function unlockedAccount({ accounts }: RpcContext, address: Address): UnlockedAccount {
  const account = accounts.get(address)
  if (account) return account
  throw new RpcError(
    rpcErrorCodes.invalidInput,
    `unknown account: the node has no key for ${address}. Sign it yourself, or impersonate it.`,
  )
}

export async function signCall(context: RpcContext, call: Call): Promise<Transaction> {
  const { engine, config } = context.chain
  const account = unlockedAccount(context, call.from)
  const raw = await account.signTransaction(toSerializable(call, config.id))
  return engine.decodeTransaction(toBytes(raw), { from: call.from })
}

export function impersonateCall({ chain }: RpcContext, call: Call): Transaction {
  return chain.transactionAs(call, { kind: 'impersonation' })
}

/** Signs where the node has the key, so that the block can be imported elsewhere. */
export async function signOrImpersonate(context: RpcContext, call: Call): Promise<Transaction> {
  return context.accounts.has(call.from) ? signCall(context, call) : impersonateCall(context, call)
}
