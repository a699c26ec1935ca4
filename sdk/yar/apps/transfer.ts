import {
  type Address,
  type Client,
  encodeFunctionData,
  type Hex,
  parseAbi,
  zeroAddress,
} from 'viem'
import { readContract } from 'viem/actions'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import type { ClientsParameter } from '../../clients/clients.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { quoteAppYarTx } from '../actions/quoteYarAppCall.ts'
import type { YarQuote } from '../actions/quoteYarTx.ts'
import { toOwnChainId } from '../arguments.ts'
import type { ContractCall } from '../contractCall.ts'
import { YarDeliveryRefusedError } from '../errors.ts'
import type { YarMessage } from '../message.ts'
import { readUpstreamPeer } from '../upstreamApps.ts'
import { type AppParameters, callOwnApp } from './appCall.ts'

export type Transfer = {
  bridge: Address
  token: Address
  /** An amount, the id of an NFT, or ERC-1155 ids and their amounts. */
  assets: { amount: bigint } | { tokenId: bigint } | { tokenIds: bigint[]; amounts: bigint[] }
  destination: [chainId: bigint, recipient: Address]
}

const upstreamAbi = /*#__PURE__*/ parseAbi([
  'function isBridgedToken(address) view returns (bool)',
  'function getOriginalTokenInfo() view returns (uint256, address)',
  'function transferFrom(uint256, address, uint256, address)',
  'function transferFrom(uint256, address, uint256, string, string, string, address)',
  'function transferFromBatch(uint256, address, uint256[], uint256[], string[], address)',
])

/** Calls a bridge. `approve` runs first, and is told whether the bridge needs no approval. */
export function sendTransfer(
  client: Client,
  transfer: Transfer,
  call: Omit<ContractCall, 'address'> & { value?: bigint | undefined },
  parameters: AppParameters,
  approve?: (wallet: Wallet, isBurned: boolean) => Promise<void>,
): Promise<YarMessage> {
  const { bridge: address, token } = transfer
  return callOwnApp(client, { ...call, address }, parameters, async (wallet, isUpstream) => {
    if (!approve) return
    if (isUpstream) {
      // The call itself can be simulated only after the approval.
      const quote = await quoteUpstreamTransfer(
        wallet,
        wallet.account.address,
        transfer,
        parameters,
      )
      if (quote.revert) throw new YarDeliveryRefusedError(quote.revert)
      return approve(wallet, false)
    }
    // Ours burns its own stand-ins.
    const origins = { address, abi: yarErc20BridgeAbi, functionName: 'origins' } as const
    const [homeChainId] = await readContract(wallet, { ...origins, args: [token] })
    return approve(wallet, homeChainId !== 0n)
  })
}

/** Quotes the YarTX that one of YAR's own bridges would send, but for the names and URIs of NFTs. */
export async function quoteUpstreamTransfer(
  client: Client,
  payer: Address,
  transfer: Transfer,
  parameters: ClientsParameter,
): Promise<YarQuote> {
  const { bridge, token, destination } = transfer
  const [initialChainId, [targetChainId]] = [toOwnChainId(client), destination]
  const abi = upstreamAbi
  const [peer = zeroAddress, isStandIn] = await Promise.all([
    readUpstreamPeer(client, bridge, targetChainId),
    readContract(client, { address: bridge, abi, functionName: 'isBridgedToken', args: [token] }),
  ])
  const origin = isStandIn
    ? await readContract(client, { address: token, abi, functionName: 'getOriginalTokenInfo' })
    : ([initialChainId, token] as const)
  const target = peer === zeroAddress ? bridge : peer
  const data = encodeArrival(origin, transfer)
  const route = { initialChainId, sender: bridge, payer, targetChainId, target }
  return quoteAppYarTx(client, { ...route, value: 0n, data, _nonce: 0n }, parameters)
}

function encodeArrival(
  origin: readonly [bigint, Address],
  { assets, destination: [, recipient] }: Transfer,
): Hex {
  const abi = upstreamAbi
  if ('tokenIds' in assets) {
    const { tokenIds, amounts } = assets
    const args = [...origin, tokenIds, amounts, tokenIds.map(() => ''), recipient] as const
    return encodeFunctionData({ abi, functionName: 'transferFromBatch', args })
  }
  const args =
    'amount' in assets
      ? ([...origin, assets.amount, recipient] as const)
      : ([...origin, assets.tokenId, '', '', '', recipient] as const)
  return encodeFunctionData({ abi, functionName: 'transferFrom', args })
}
