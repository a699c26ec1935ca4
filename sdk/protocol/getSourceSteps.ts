import type { TransactionReceipt } from 'viem'
import { getBlockNumber } from 'viem/actions'
import { expectReceipt } from '../actions/findReceipt.ts'
import type { ChainClient } from '../clients/clients.ts'
import { type FinalityWait, finalityWait } from './blockWaits.ts'
import type { MessageBase, MessageStep } from './types.ts'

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
    expectReceipt(client, transactionHash),
    getBlockNumber(client, { cacheTime: 0 }),
  ])
  if (receipt?.status !== 'success') return undefined

  const chain = client.chain.id
  const { blockNumber } = receipt
  const sent = { status: 'SOURCE', chain, blockNumber, transactionHash } as const
  const waitingFor = finalityWait(client.chain, blockNumber)
  const finalAt = waitingFor.blockNumber
  if (head < finalAt) return { receipt, sent, waitingFor }
  return { receipt, sent, finalized: { status: 'SOURCE_FINALIZED', chain, blockNumber: finalAt } }
}
