import { type Chain, type Client, hexToString, pad, zeroAddress } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import type { ClientsParameter } from '../../clients/clients.ts'
import { tokenGatewayAbi } from '../../contracts/generated/gateway.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { buildPost } from '../buildDispatch.ts'
import { isOnModuleChain } from '../moduleChain/client.ts'
import { queryModule } from '../moduleChain/queryModule.ts'
import type { Dispatch } from '../version.ts'
import { type GatewayAsset, gatewayName } from './asset.ts'
import { getGatewayAsset } from './getGatewayAsset.ts'

export type TeleportRoute = ClientsParameter & {
  /** A chain, or its id. */
  targetChain: Chain | number
  /** Its symbol. */
  asset: string
  /** Seconds after which the transfer can be timed out, for a refund. Default 3600. Zero means never. */
  timeout?: bigint | number | undefined
  /** For the relayer, in the fee token, or in the coin of a chain with modules. Default 0. */
  fee?: bigint | undefined
}

type Post = Extract<Dispatch, { kind: 'postRequest' }>

/** As long as the body of a transfer, on which the protocol's fee depends. */
const sampleBody = /*#__PURE__*/ pad('0x', { size: 161 })

async function hasGatewayOn(client: Client, { dest }: Post): Promise<boolean> {
  if (isOnModuleChain(client))
    return queryModule(client, { module: gatewayName, query: 'serves', args: hexToString(dest) })
  const gateway = { address: getContractAddress(client.chain, gatewayName), abi: tokenGatewayAbi }
  const instance = await readContract(client, {
    ...gateway,
    functionName: 'instance',
    args: [dest],
  })
  return instance !== '0x'
}

/** Checks a route. Gives its asset, and a POST with the terms and the cost of the gateway's own. */
export async function buildTeleport(
  client: Client,
  { targetChain, clients, asset, timeout = 3600, fee }: TeleportRoute,
): Promise<GatewayAsset & { post: Post }> {
  const terms = { targetChain, clients, timeout, fee }
  const post = await buildPost(client, { ...terms, to: zeroAddress, body: sampleBody })
  const found = await getGatewayAsset(client, { asset })
  if (!(await hasGatewayOn(client, post)))
    throw new InvalidArgumentError('targetChain', `${hexToString(post.dest)} has no token gateway`)
  return { ...found, post }
}
