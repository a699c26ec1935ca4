import type { Address, Client } from 'viem'
import { getContractAddress } from '../../clients/chain.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { toAddress } from '../arguments.ts'
import type { YarMessage } from '../message.ts'
import { callOwnApp, type RouteParameters, toTargetChainId } from './appCall.ts'

export type DeployYarBridgedTokenParameters = RouteParameters & { token: Address }

/** Deploys an ERC-20's stand-in on another chain. The first transfer there would do it too. */
export async function deployYarBridgedToken(
  client: Client,
  parameters: DeployYarBridgedTokenParameters,
): Promise<YarMessage> {
  const address = getContractAddress(client.chain, 'yarErc20Bridge')
  const args = [toAddress('token', parameters.token), toTargetChainId(client, parameters)]
  return callOwnApp(
    client,
    { address, abi: yarErc20BridgeAbi, functionName: 'deployTo', args },
    parameters,
  )
}
