import { type Address, type Client, parseAbi } from 'viem'
import { getCode, readContract } from 'viem/actions'
import { ifSupported } from './contracts.ts'

const abi = /*#__PURE__*/ parseAbi(['function peers(uint256 chainId) view returns (address)'])

/**
 * The peer that one of YAR's own apps has registered, which may be the zero address. `undefined` for
 * one of ours: all four of those show their peers in this way, and none of ours does.
 */
export function readUpstreamPeer(
  client: Client,
  address: Address,
  chainId: bigint,
): Promise<Address | undefined> {
  return ifSupported(readContract(client, { address, abi, functionName: 'peers', args: [chainId] }))
}

/** Whether an app is one that YAR itself deploys. Its bridges can neither retry nor refund. */
export async function isUpstreamApp(client: Client, address: Address): Promise<boolean> {
  try {
    return !!(await readUpstreamPeer(client, address, 0n))
  } catch (error) {
    // The action says so in its own words if there is no contract.
    if (await getCode(client, { address })) throw error
    return false
  }
}
