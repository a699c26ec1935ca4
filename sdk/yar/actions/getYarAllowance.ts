import type { Address, Client } from 'viem'
import { type ClientsParameter, resolveClients } from '../../clients/clients.ts'
import { toAccountAddress, toAddress, toOwnChainId } from '../arguments.ts'
import { getHubClient } from '../contracts.ts'
import { readAllowance } from '../fees/funds.ts'

export type GetYarAllowanceParameters = ClientsParameter & {
  /** An app on the client's chain. */
  spender: Address
  /** Defaults to the client's account. */
  owner?: Address | undefined
}

/** How much of a deposit, in YAR coin, an app on the client's chain may still use. */
export async function getYarAllowance(
  client: Client,
  parameters: GetYarAllowanceParameters,
): Promise<bigint> {
  return readAllowance(
    getHubClient(resolveClients(client, parameters)),
    toAccountAddress(client, 'owner', parameters.owner),
    toOwnChainId(client),
    toAddress('spender', parameters.spender),
  )
}
