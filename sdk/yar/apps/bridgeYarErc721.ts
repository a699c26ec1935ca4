import { type Address, type Client, erc721Abi, isAddressEqual } from 'viem'
import { readContract } from 'viem/actions'
import { write } from '../../actions/write.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { yarErc721BridgeAbi } from '../abis.ts'
import { toAddress, toUint } from '../arguments.ts'
import type { YarMessage } from '../message.ts'
import { type TransferParameters, toDestination } from './appCall.ts'
import { sendTransfer } from './transfer.ts'

export type BridgeYarErc721Parameters = TransferParameters & {
  /** The collection's address on the wallet's chain. */
  token: Address
  tokenId: bigint
}

/** Moves an NFT to another chain, approving the bridge for it first if it has to. */
export async function bridgeYarErc721(
  client: Client,
  parameters: BridgeYarErc721Parameters,
): Promise<YarMessage> {
  const token = toAddress('token', parameters.token)
  const tokenId = toUint('tokenId', parameters.tokenId)
  const address = getContractAddress(client.chain, 'yarErc721Bridge')
  const destination = toDestination(client, parameters)
  const transfer = { bridge: address, token, assets: { tokenId }, destination }
  const args = [token, tokenId, ...destination]
  const call = { abi: yarErc721BridgeAbi, functionName: 'transferTo', args }

  return sendTransfer(client, transfer, call, parameters, async (wallet, isBurned) => {
    const nft = { address: token, abi: erc721Abi } as const
    const owner = await readContract(wallet, { ...nft, functionName: 'ownerOf', args: [tokenId] })
    if (!isAddressEqual(owner, wallet.account.address))
      throw new InvalidArgumentError('tokenId', `its owner is ${owner}, not the wallet`)
    const [approved, isOperator] = await Promise.all([
      readContract(wallet, { ...nft, functionName: 'getApproved', args: [tokenId] }),
      readContract(wallet, { ...nft, functionName: 'isApprovedForAll', args: [owner, address] }),
    ])
    if (isBurned || isOperator || isAddressEqual(approved, address)) return
    const approve = { ...nft, functionName: 'approve', args: [address, tokenId] } as const
    await write(wallet, approve)
  })
}
