import { BlockNotFoundError, type Client, type Hash } from 'viem'
import { getBlock } from 'viem/actions'
import { retry } from '../clients/lag.ts'

/** The time of a block that a receipt names, in Unix seconds. */
export async function readBlockTime(client: Client, blockHash: Hash): Promise<bigint> {
  const isBehind = (error: unknown): boolean => error instanceof BlockNotFoundError
  return (await retry([client], () => getBlock(client, { blockHash }), isBehind)).timestamp
}
