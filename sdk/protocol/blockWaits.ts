import type { Chain } from 'viem'
import { getChainSettings } from '../clients/chain.ts'
import type { WaitReason } from './types.ts'

/** A chain must reach `blockNumber` before relayers act. */
export type FinalityWait = WaitReason<'finality'> & { chainId: number; blockNumber: bigint }

/** A relayer's transaction needs this block, to be mined or to become final. */
export type BlockWait = WaitReason<'block'> & { chainId: number; blockNumber: bigint }

/** Its `blockNumber` is the one that makes `block` final. */
export function finalityWait(chain: Chain, block: bigint): FinalityWait {
  const blockNumber = block + BigInt(getChainSettings(chain).finalityDepth)
  const description = `Waiting for block ${blockNumber} on ${chain.name}, which makes block ${block} final.`
  return { reason: 'finality', description, chainId: chain.id, blockNumber }
}

export function blockWait({ id: chainId, name }: Chain, blockNumber: bigint): BlockWait {
  const description = `Waiting for block ${blockNumber} on ${name}, for a transaction of the relayer.`
  return { reason: 'block', description, chainId, blockNumber }
}
