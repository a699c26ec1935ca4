import type { TransactionReceipt } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { findReceipt } from '../actions/findReceipt.ts'
import { getChainSettings } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import type { MessageBase, MessageStep, WaitReason } from './types.ts'

/** A chain must reach `blockNumber` before relayers act. */
export type FinalityWait = WaitReason<'finality'> & { chainId: number; blockNumber: bigint }

export type SourceSteps = {
  /** After a reorg the same transaction may send another message: check that this holds yours. */
  receipt: TransactionReceipt
  sent: MessageStep<'SOURCE'>
} & (
  | { finalized: MessageStep<'SOURCE_FINALIZED'>; waitingFor?: undefined }
  | { finalized?: undefined; waitingFor: FinalityWait }
)

/** What the source chain shows of a message. `undefined` if it does not hold the transaction. */
export async function getSourceSteps(
  client: ChainClient,
  { transactionHash }: MessageBase<string>,
): Promise<SourceSteps | undefined> {
  const [receipt, head] = await Promise.all([
    findReceipt(client, transactionHash),
    getBlockNumber(client, { cacheTime: 0 }),
  ])
  if (receipt?.status !== 'success') return undefined

  const { id: chain, name } = client.chain
  const { blockNumber } = receipt
  const sent = { status: 'SOURCE', chain, blockNumber, transactionHash } as const
  const finalAt = blockNumber + BigInt(getChainSettings(client.chain).finalityDepth)
  if (head >= finalAt)
    return { receipt, sent, finalized: { status: 'SOURCE_FINALIZED', chain, blockNumber: finalAt } }

  const description = `Waiting for block ${finalAt} on ${name}, which makes block ${blockNumber} final.`
  const waitingFor = {
    reason: 'finality',
    description,
    chainId: chain,
    blockNumber: finalAt,
  } as const
  return { receipt, sent, waitingFor }
}
