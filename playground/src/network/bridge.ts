import { type Message, yarErc20BridgeAbi } from 'crossyard'
import {
  type AbiParameter,
  type Address,
  decodeAbiParameters,
  decodeFunctionData,
  type Hex,
  isAddressEqual,
  parseAbiParameters,
} from 'viem'
import type { Unit } from '../lib/amount.ts'
import { tryDecoding } from '../lib/decode.ts'
import { alpha } from './devnet.ts'

const token =
  'struct Token { uint256 homeChainId; address homeAddress; string name; string symbol; uint8 decimals; }'

/** The bridges have these addresses on every chain. */
const { yarErc20Bridge, yarErc721Bridge, yarErc1155Bridge } = alpha.contracts

const erc20Assets = parseAbiParameters(['Token token, uint256 amount', token])

/** What each bridge encodes in the `assets` of a transfer, by its address. */
export const assetLayouts = new Map<Address, readonly AbiParameter[]>([
  [yarErc20Bridge.address, erc20Assets],
  [
    yarErc721Bridge.address,
    parseAbiParameters(['Token token, uint256 tokenId, string uri', token]),
  ],
  [
    yarErc1155Bridge.address,
    parseAbiParameters([
      'Token token, uint256[] tokenIds, uint256[] amounts, string[] uris',
      token,
    ]),
  ],
])

export type BridgeTransfer = {
  /** A retry and a refund carry the transfer that they are about. */
  step: 'transfer' | 'retry' | 'refund'
  /** The token. A chain's coin has the zero address. */
  unit: Unit & { symbol: string; name: string; homeChainId: bigint; homeAddress: Address }
  amount: bigint
  recipient: Address
}

/** What a message moves, if the ERC-20 bridge sent it. Anyone can send bytes that look the same. */
export function bridgeTransferOf(message: Message): BridgeTransfer | undefined {
  if (message.protocol !== 'yar') return undefined
  const { sender, data } = message.yarTx
  if (!isAddressEqual(sender, yarErc20Bridge.address)) return undefined
  return tryDecoding(() => readTransfer(data))
}

function readTransfer(data: Hex): BridgeTransfer | undefined {
  const { functionName, args } = decodeFunctionData({ abi: yarErc20BridgeAbi, data })
  if (functionName === 'receiveTransfer') {
    const [unit, amount] = decodeAbiParameters(erc20Assets, args[1])
    return { step: 'transfer', unit, amount, recipient: args[0] }
  }
  if (functionName !== 'receiveRetry' && functionName !== 'receiveRefund') return undefined
  const [original] = args
  const first = readTransfer(original.data)
  if (functionName === 'receiveRetry') return first && { ...first, step: 'retry' }
  return first && { ...first, step: 'refund', recipient: original.payer }
}
