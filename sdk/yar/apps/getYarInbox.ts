import type { Address, Client } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import { yarMessengerAbi } from '../abis.ts'
import { toAccountAddress, toUint } from '../arguments.ts'

export type GetYarInboxParameters = {
  /** Defaults to the client's account. */
  receiver?: Address | undefined
  offset?: bigint | undefined
  /** Default 100. */
  limit?: bigint | undefined
}

export type GetYarInboxReturnType = {
  /** Oldest first. */
  texts: { initialChainId: bigint; sender: Address; timestamp: bigint; text: string }[]
  total: bigint
}

/** A page of the texts that an address has received on the client's chain. */
export async function getYarInbox(
  client: Client,
  { receiver, offset = 0n, limit = 100n }: GetYarInboxParameters = {},
): Promise<GetYarInboxReturnType> {
  const [page, total] = await readContract(client, {
    address: getContractAddress(client.chain, 'yarMessenger'),
    abi: yarMessengerAbi,
    functionName: 'getMessages',
    args: [
      toAccountAddress(client, 'receiver', receiver),
      toUint('offset', offset),
      toUint('limit', limit),
    ],
  })
  return { texts: page.map(({ message, ...rest }) => ({ ...rest, text: message })), total }
}
