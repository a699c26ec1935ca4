import type { Address, Client } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import { yarMessengerAbi } from '../abis.ts'
import { toAccountAddress, toUint } from '../arguments.ts'
import { YarUnsupportedError } from '../errors.ts'
import { isUpstreamApp } from '../upstreamApps.ts'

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
  const address = getContractAddress(client.chain, 'yarMessenger')
  const owner = toAccountAddress(client, 'receiver', receiver)
  const args = [owner, toUint('offset', offset), toUint('limit', limit)] as const
  if (await isUpstreamApp(client, address))
    throw new YarUnsupportedError(
      'inbox for each address',
      "Read the messenger's one list, `messages(index)`.",
    )
  const read = { address, abi: yarMessengerAbi, functionName: 'getMessages', args } as const
  const [page, total] = await readContract(client, read)
  return { texts: page.map(({ message, ...rest }) => ({ ...rest, text: message })), total }
}
