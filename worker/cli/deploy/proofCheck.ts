import {
  type Hex,
  keccak256,
  type PublicClient,
  type RpcBlock,
  toHex,
  zeroAddress,
  zeroHash,
} from 'viem'
import { encodeEvmHeader } from '../../hub/consensus/evmHeader.ts'
import { describeError } from '../describeError.ts'
import { finalHeight, type OutsideChain } from '../outside/outsideChain.ts'

/** Why the hub could take no proof from this chain's node, if it could not. */
export async function findProofProblem(
  client: PublicClient,
  chain: OutsideChain,
): Promise<string | undefined> {
  const blockAt = (height: Hex | 'latest'): Promise<RpcBlock | null> =>
    client.request({ method: 'eth_getBlockByNumber', params: [height, false] })
  const head = await blockAt('latest')
  if (head?.stateRoot === zeroHash)
    return 'Its blocks have a state root of zero, as on `anvil --fork-url`, so nothing can be proven against them.'

  // Not the first block, whose root on a dev node may leave out the accounts that it starts with.
  const height = toHex(Math.max(finalHeight(BigInt(head?.number ?? 0), chain.finalityDepth), 1))
  const block = await blockAt(height)
  if (!block) return undefined
  try {
    encodeEvmHeader(block)
    const { accountProof } = await client.request({
      method: 'eth_getProof',
      params: [zeroAddress, [], height],
    })
    if (keccak256(accountProof[0] ?? '0x') === block.stateRoot) return undefined
    return 'Its eth_getProof does not match the state root of its blocks.'
  } catch (error) {
    return `It cannot prove the state of a final block. ${describeError(error)}`
  }
}
