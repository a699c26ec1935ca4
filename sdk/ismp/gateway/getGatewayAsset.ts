import { type Client, erc20Abi, zeroAddress } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import { tokenGatewayAbi } from '../../contracts/generated/gateway.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { isOnModuleChain } from '../moduleChain/client.ts'
import { queryModule } from '../moduleChain/queryModule.ts'
import { type GatewayAsset, gatewayName, toAssetId } from './asset.ts'

export type GetGatewayAssetParameters = {
  /** Its symbol. */
  asset: string
}

export async function findGatewayAsset(
  client: Client,
  symbol: string,
): Promise<GatewayAsset | undefined> {
  const assetId = toAssetId(symbol)
  if (isOnModuleChain(client))
    return queryModule(client, { module: gatewayName, query: 'asset', args: assetId })

  const address = getContractAddress(client.chain, gatewayName)
  const gateway = { address, abi: tokenGatewayAbi, args: [assetId] } as const
  const home = await readContract(client, { ...gateway, functionName: 'erc20' })
  const isHome = home !== zeroAddress
  const token = isHome ? home : await readContract(client, { ...gateway, functionName: 'erc6160' })
  if (token === zeroAddress) return undefined
  const erc20 = { address: token, abi: erc20Abi }
  const [decimals, bridged] = await Promise.all([
    readContract(client, { ...erc20, functionName: 'decimals' }),
    isHome
      ? readContract(client, { ...erc20, functionName: 'balanceOf', args: [address] })
      : readContract(client, { ...erc20, functionName: 'totalSupply' }),
  ])
  return { symbol, decimals, isHome, bridged, token }
}

/** An asset as the token gateway on the client's chain has it. */
export async function getGatewayAsset(
  client: Client,
  { asset }: GetGatewayAssetParameters,
): Promise<GatewayAsset> {
  const found = typeof asset === 'string' && (await findGatewayAsset(client, asset))
  if (found) return found
  throw new InvalidArgumentError(
    'asset',
    `the gateway on ${client.chain?.name} has none with the symbol ${String(asset)}`,
  )
}
