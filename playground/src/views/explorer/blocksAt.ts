import { type Block, formatBlock, type Hex, numberToHex, type RpcBlock } from 'viem'
import { devnet } from '../../network/devnet.ts'
import type { EvmPlace } from '../../network/places.ts'

type Method = {
  Method: 'crossyard_getBlocksAtHeight'
  Parameters: [height: Hex, withTransactions: boolean]
  ReturnType: (RpcBlock & { canonical: boolean })[]
}

export type BranchBlock<full extends boolean> = Block<bigint, full, 'latest'> & {
  canonical: boolean
}

/** Every block at a height: the chain's own first, then those of side branches. */
export async function blocksAt<full extends boolean>(
  { chain }: EvmPlace,
  height: bigint,
  withTransactions: full,
): Promise<BranchBlock<full>[]> {
  const blocks = await devnet.client(chain.id).request<Method>({
    method: 'crossyard_getBlocksAtHeight',
    params: [numberToHex(height), withTransactions],
  })
  return blocks.map((block) => formatBlock(block) as BranchBlock<full>)
}
