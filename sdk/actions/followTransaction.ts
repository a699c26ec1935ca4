import type { Address, Client, Hash, Hex, Transaction, TransactionReceipt } from 'viem'
import { getBlock, getBlockNumber, getTransactionCount } from 'viem/actions'
import { maxLagOf } from '../clients/lag.ts'
import { findDevnetClient } from '../clients/networkOf.ts'
import { TransactionFailedError } from '../errors/wallet.ts'
import { min } from '../utils/bigints.ts'
import { findReceipt, findTransaction } from './findReceipt.ts'
import { ifServed } from './isPassingFault.ts'

/** The transaction with an earlier nonce may still be on its way from the same program. */
const gapAllowance = 500

type PoolEdit = { Method: string; Parameters: [Hex]; ReturnType: unknown }

/**
 * Returns a function that looks once for a sent transaction, and gives its receipt or that of its fee
 * bump. It throws `TransactionFailedError` once the transaction can never be mined.
 */
export function followTransaction(
  client: Client,
  hash: Hash,
): () => Promise<TransactionReceipt | undefined> {
  const devnet = findDevnetClient(client)
  /** The devnet itself once it has shown the transaction, since it never lags. */
  let node = client
  let sent: Transaction | undefined
  /** The first block that may hold a replacement. */
  let nextBlock: bigint | undefined
  let doubtedSince: number | undefined
  let canDrop = true

  const readHead = (): Promise<bigint> => getBlockNumber(client, { cacheTime: 0 })

  async function findMinedInPlace({ from, nonce }: Transaction): Promise<Transaction | undefined> {
    const head = await readHead()
    for (nextBlock = min(nextBlock ?? head, head); nextBlock <= head; nextBlock++) {
      const block = await getBlock(client, { blockNumber: nextBlock, includeTransactions: true })
      const found = block.transactions.find((one) => one.from === from && one.nonce === nonce)
      if (found) return found
    }
    return undefined
  }

  /** Only a development node can make sure. A transaction left in its pool would run after later sends. */
  async function drop(sender: Address, hasOthers: boolean): Promise<boolean> {
    doubtedSince ??= Date.now()
    if (!canDrop || Date.now() - doubtedSince < Math.max(gapAllowance, maxLagOf(node))) return false
    const edit = (method: string, subject: Hex): Promise<unknown> =>
      ifServed(node.request<PoolEdit>({ method, params: [subject] }))
    canDrop = (await edit('hardhat_dropTransaction', hash)) !== undefined
    // anvil drops one behind a gap only along with the sender's others.
    if (canDrop && !hasOthers && (await findTransaction(node, hash)))
      await edit('anvil_removePoolTransactions', sender)
    return canDrop && !(await findTransaction(node, hash))
  }

  function dropped(): never {
    const { account, chain } = client
    if (chain) account?.nonceManager?.reset({ address: account.address, chainId: chain.id })
    throw new TransactionFailedError(hash, 'was dropped')
  }

  const isGoneFromDevnet = async (): Promise<boolean> =>
    !!devnet && !(await findTransaction(devnet, hash))

  return async () => {
    const receipt = await findReceipt(client, hash)
    if (receipt) return receipt
    const shown = await findTransaction(client, hash)
    if (!sent && shown && devnet && !(await isGoneFromDevnet())) node = devnet
    sent ??= shown
    // Elsewhere a private pool may show it only once it is mined.
    if (!sent) return (await isGoneFromDevnet()) ? dropped() : undefined
    nextBlock ??= await readHead()
    if (shown?.blockHash) return findReceipt(client, hash)

    const address = sent.from
    const pooled = await getTransactionCount(node, { address, blockTag: 'pending' })
    const next = await getTransactionCount(node, { address })
    const isNonceSpent = next > sent.nonce
    const mined = isNonceSpent ? await findMinedInPlace(sent) : undefined
    if (mined) {
      if (mined.to !== sent.to || mined.value !== sent.value || mined.input !== sent.input)
        throw new TransactionFailedError(hash, 'was replaced')
      return findReceipt(client, mined.hash)
    }
    // It waits in the pool with no gap before its nonce, or its replacement does.
    if (shown ? pooled >= sent.nonce : pooled > sent.nonce && !isNonceSpent)
      doubtedSince = undefined
    else if ((!shown && (await isGoneFromDevnet())) || (await drop(address, pooled > next)))
      dropped()
    return undefined
  }
}
