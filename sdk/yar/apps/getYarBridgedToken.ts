import type { Address, Client } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { type ChainOrId, toAddress, toChainId, toOwnChainId } from '../arguments.ts'

const bridges = { erc20: 'yarErc20Bridge', erc721: 'yarErc721Bridge', erc1155: 'yarErc1155Bridge' }

export type GetYarBridgedTokenParameters = {
  homeChain: ChainOrId
  /** Its address on its home chain. The zero address is that chain's coin. */
  token: Address
  /** Default `erc20`. */
  standard?: keyof typeof bridges | undefined
}

/** A token's address on the client's chain, whether or not any has been bridged there yet. */
export async function getYarBridgedToken(
  client: Client,
  { homeChain, token, standard = 'erc20' }: GetYarBridgedTokenParameters,
): Promise<Address> {
  if (!Object.hasOwn(bridges, standard))
    throw new InvalidArgumentError('standard', `expected one of ${Object.keys(bridges).join(', ')}`)
  const address = getContractAddress(client.chain, bridges[standard])
  const args = [toChainId('homeChain', homeChain), toAddress('token', token)] as const
  // YAR's own bridges would name a stand-in even on the token's home chain.
  if (args[0] === toOwnChainId(client)) return args[1]
  return readContract(client, {
    address,
    abi: yarErc20BridgeAbi,
    functionName: 'getBridgedTokenAddress',
    args,
  })
}
