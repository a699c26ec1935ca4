import { type Address, type Client, erc20Abi } from 'viem'
import { readContract } from 'viem/actions'
import { queryModule } from '../moduleChain/queryModule.ts'
import { gatewayName, toAssetId } from './asset.ts'
import { type GetGatewayAssetParameters, getGatewayAsset } from './getGatewayAsset.ts'

export type GetGatewayBalanceParameters = GetGatewayAssetParameters & { address: Address }

/** What an account holds of a gateway's asset, on an EVM chain or on one with modules. */
export async function getGatewayBalance(
  client: Client,
  { asset, address }: GetGatewayBalanceParameters,
): Promise<bigint> {
  const { token } = await getGatewayAsset(client, { asset })
  if (token)
    return readContract(client, {
      address: token,
      abi: erc20Abi,
      functionName: 'balanceOf',
      args: [address],
    })
  const args = { assetId: toAssetId(asset), account: address }
  return queryModule(client, { module: gatewayName, query: 'balance', args })
}
