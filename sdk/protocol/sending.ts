import type { Address } from 'viem'
import type { ChainClient } from '../clients/clients.ts'
import type { BlockRange } from './blockRanges.ts'

type Sending = {
  sentBy: Address
  blockNumber: bigint
  transactionIndex: number
  timestamp(): Promise<bigint>
}

/** The messages of a range of blocks, oldest first, each with a way to learn how it was sent. */
export type SendingReader<message> = (
  client: ChainClient,
  range: BlockRange,
) => Promise<{ message: message; findSending(): Promise<Sending | undefined> }[]>
