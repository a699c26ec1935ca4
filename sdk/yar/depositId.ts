import { encodePacked, type Hash, keccak256, type Log } from 'viem'

/** The name under which the hub credits a `Deposit` log, once. */
export function depositIdOf(chainId: number, log: Log<bigint, number, false>): Hash {
  const place = [BigInt(chainId), log.blockHash, log.logIndex] as const
  return keccak256(encodePacked(['uint256', 'bytes32', 'uint48'], place))
}
