import { decodeAbiParameters, encodeAbiParameters, type Hex, parseAbiParameters } from 'viem'
import type { HubHeader } from '../../sdk/ismp/hubSchema.ts'

/** As `ValidatorSetClient.Header` in Solidity. */
const headerAbi = parseAbiParameters(
  '(uint256 height, uint256 timestamp, bytes32 parentHash, bytes32 overlayRoot, bytes32 stateRoot, bytes32 callHash)',
)

/** A block's hash is the hash of this. */
export function encodeHeader(header: HubHeader): Hex {
  return encodeAbiParameters(headerAbi, [header])
}

export function decodeHeader(encoded: Hex): HubHeader {
  return decodeAbiParameters(headerAbi, encoded)[0]
}
