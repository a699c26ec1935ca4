import type { ExecutedBlock } from '../chain/blocks/block.ts'
import type { Chain } from '../chain/chain.ts'
import type { Environment } from '../chain/evm/execution.ts'
import { RpcError, rpcErrorCodes } from './errors.ts'
import type { BlockId, BlockNumber } from './schemas.ts'

/** Where only a mined block will do, `pending` means the head. */
export function heightOf(chain: Chain, id: BlockNumber): bigint {
  if (id === 'latest' || id === 'pending') return chain.head.header.number
  if (id === 'safe' || id === 'finalized') return chain.history.finalized
  return id === 'earliest' ? 0n : id
}

export function findBlock(chain: Chain, id: BlockId): Promise<ExecutedBlock | undefined> {
  return typeof id === 'object'
    ? chain.history.blockWithHash(id.blockHash)
    : chain.history.blockAt(heightOf(chain, id))
}

export async function requireBlock(chain: Chain, id: BlockId): Promise<ExecutedBlock> {
  const block = await findBlock(chain, id)
  if (block) return block
  const name = typeof id === 'object' ? id.blockHash : id
  throw new RpcError(
    rpcErrorCodes.invalidInput,
    `header not found: the chain has no block ${name}, and its head is ${chain.head.header.number}`,
  )
}

/** The state after a block, under its header. `latest` has the time of the next block. */
export async function environmentAt(chain: Chain, id: BlockId): Promise<Environment> {
  if (id === 'pending') return chain.pending.environment()
  const block = await requireBlock(chain, id)
  const { timestamp } = id === 'latest' ? chain.nextHeader() : block.header
  return chain.history.archive.environment({ ...block.header, timestamp }, block)
}
