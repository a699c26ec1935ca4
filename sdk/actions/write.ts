import {
  type Abi,
  type Account,
  type Address,
  type Hash,
  type Hex,
  keccak256,
  type LocalAccount,
  type TransactionReceipt,
} from 'viem'
import { sendRawTransaction, sendTransaction, writeContract } from 'viem/actions'
import { insist, maxLagOf, retry } from '../clients/lag.ts'
import type { Wallet } from './assertWalletChain.ts'
import { confirm } from './confirm.ts'
import { findFailure } from './decodeRevert.ts'
import { findTransaction } from './findReceipt.ts'
import { isPassingFault } from './isPassingFault.ts'

export type Write = { value?: bigint | undefined; gas?: bigint | undefined } & (
  | { address: Address; abi: Abi; functionName: string; args?: readonly unknown[] | undefined }
  | { to: Address; data: Hex }
)

/** Each wallet's latest transactions and the time of the last, which a lagging backend may lack. */
const histories = /*#__PURE__*/ new WeakMap<Wallet, { hashes: Hash[]; at: number }>()

/** Sends a transaction, and waits until it is mined. */
export async function write(wallet: Wallet, call: Write): Promise<TransactionReceipt> {
  const receipt = await confirm(wallet, await broadcast(wallet, call))
  remember(wallet, receipt.transactionHash)
  return receipt
}

function remember(wallet: Wallet, hash: Hash): Hash {
  const hashes = [hash, ...(histories.get(wallet)?.hashes ?? [])].slice(0, 64)
  histories.set(wallet, { hashes, at: Date.now() })
  return hash
}

/** Whether a simulation may have failed only for want of the wallet's last transaction, as an approval. */
export function mayLackOwnWrite(wallet: Wallet, error: unknown): boolean {
  return Date.now() - (histories.get(wallet)?.at ?? 0) < maxLagOf(wallet) && !!findFailure(error)
}

function isNonceTaken(error: unknown): boolean {
  return /nonce too low|already (known|imported)|replacement.*underpriced/i.test(String(error))
}

/**
 * Sends a transaction. With a local account it outlasts a node that lags or fails for a moment, and
 * never sends twice. Any other wallet signs out of sight, so it is asked once.
 */
export async function broadcast(wallet: Wallet, call: Write): Promise<Hash> {
  const send = (account: Account): Promise<Hash> =>
    'to' in call
      ? sendTransaction(wallet, { ...call, account })
      : writeContract(wallet, { ...call, account })
  const { account } = wallet
  if (account.type !== 'local') return send(account)

  /** While it is set the node may hold it, so nothing else is signed. */
  let signed: Hex | undefined
  const recording: LocalAccount = {
    ...account,
    async signTransaction(transaction, options) {
      signed = await account.signTransaction(transaction, options)
      return signed
    },
  }

  async function attempt(): Promise<Hash> {
    const repeated = signed
    try {
      return await (repeated
        ? sendRawTransaction(wallet, { serializedTransaction: repeated })
        : send(recording))
    } catch (error) {
      if (!signed || !isNonceTaken(error)) throw error
      const hash = keccak256(signed)
      // With a stale nonce, a call that the wallet made before gives the very same transaction.
      const isEarlier = histories.get(wallet)?.hashes.includes(hash)
      // Else the nonce may be taken by this one, if the answer to its broadcast was lost.
      if (
        !isEarlier &&
        (await insist(repeated ? [wallet] : [], () => findTransaction(wallet, hash)))
      )
        return hash
      signed = undefined
      throw error
    }
  }

  const mayPass = (error: unknown): boolean =>
    isPassingFault(error) || isNonceTaken(error) || (!signed && mayLackOwnWrite(wallet, error))
  return remember(wallet, await retry([wallet], attempt, mayPass))
}
