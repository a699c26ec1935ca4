import { type Address, type Client, erc1155Abi } from 'viem'
import { readContract } from 'viem/actions'
import { write } from '../../actions/write.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { yarErc1155BridgeAbi } from '../abis.ts'
import { toAddress, toUint } from '../arguments.ts'
import type { YarMessage } from '../message.ts'
import { type TransferParameters, toDestination } from './appCall.ts'
import { sendTransfer } from './transfer.ts'

export type BridgeYarErc1155Parameters = TransferParameters & {
  /** The collection's address on the wallet's chain. */
  token: Address
  items: readonly { tokenId: bigint; amount: bigint }[]
}

/** Moves ERC-1155 tokens to another chain, making the bridge an operator first if it has to. */
export async function bridgeYarErc1155(
  client: Client,
  parameters: BridgeYarErc1155Parameters,
): Promise<YarMessage> {
  const { items } = parameters
  if (!items?.length) throw new InvalidArgumentError('items', 'expected at least one')
  const token = toAddress('token', parameters.token)
  const tokenIds = items.map(({ tokenId }) => toUint('tokenId', tokenId))
  const amounts = items.map(({ amount }) => toUint('amount', amount))
  const address = getContractAddress(client.chain, 'yarErc1155Bridge')
  const destination = toDestination(client, parameters)
  const transfer = { bridge: address, token, assets: { tokenIds, amounts }, destination }
  const args = [token, tokenIds, amounts, ...destination]
  const call = { abi: yarErc1155BridgeAbi, functionName: 'transferToBatch', args }

  return sendTransfer(client, transfer, call, parameters, async (wallet, isBurned) => {
    const collection = { address: token, abi: erc1155Abi } as const
    const pair = [wallet.account.address, address] as const
    const isOperator = { ...collection, functionName: 'isApprovedForAll', args: pair } as const
    if (isBurned || (await readContract(wallet, isOperator))) return
    const approve = { functionName: 'setApprovalForAll', args: [address, true] } as const
    await write(wallet, { ...collection, ...approve })
  })
}
