import { getGatewayBalance, type IsmpMessage, toAssetId, toModuleId } from 'crossyard'
import {
  type Address,
  type Chain,
  decodeAbiParameters,
  type Hex,
  parseAbiParameters,
  size,
  slice,
} from 'viem'
import type { Unit } from '../lib/amount.ts'
import { alpha, devnet, hasGateway, para } from './devnet.ts'

export type Asset = Unit & { symbol: string; home: Chain }

export const yard: Asset = { symbol: 'YARD', decimals: 18, home: alpha }

/** What the token gateway carries. */
export const assets: Asset[] = hasGateway ? [yard, { ...para.nativeCurrency, home: para }] : []

export function balanceOf({ symbol }: Asset, chain: Chain, address: Address): Promise<bigint> {
  return getGatewayBalance(devnet.client(chain.id), { asset: symbol, address })
}

/** A zero byte, then five words. */
const transferSize = 161

const transferAbi = parseAbiParameters('uint256, bytes32, bool, bytes32, bytes32')

/** The contract has one address on every EVM chain. */
const gateways = [alpha.contracts.tokenGateway?.address.toLowerCase(), toModuleId('tokenGateway')]

export type GatewayTransfer = { asset: Asset; amount: bigint; from: Address; to: Address }

/** What a message moves, if a gateway sent it. Anyone else can send bytes that look the same. */
export function transferOf(message: IsmpMessage): GatewayTransfer | undefined {
  if (message.kind !== 'postRequest') return undefined
  const { from: sender, body } = message.request
  if (!gateways.includes(sender.toLowerCase()) || size(body) !== transferSize) return undefined
  const [amount, assetId, , from, to] = decodeAbiParameters(transferAbi, slice(body, 1))
  const asset = assets.find(({ symbol }) => toAssetId(symbol) === assetId)
  const toAddress = (word: Hex): Address => slice(word, 12)
  return asset && { asset, amount, from: toAddress(from), to: toAddress(to) }
}
