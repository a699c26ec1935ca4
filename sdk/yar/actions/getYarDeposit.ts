import type { Address, Client } from 'viem'
import { type ClientsParameter, resolveClients } from '../../clients/clients.ts'
import { toAccountAddress } from '../arguments.ts'
import { getHubClient } from '../contracts.ts'
import { readDeposit } from '../fees/funds.ts'

export type GetYarDepositParameters = ClientsParameter & {
  /** Defaults to the client's account. */
  address?: Address | undefined
}

/** An account's deposit on the hub, in YAR coin. Locked fees are not part of it. */
export async function getYarDeposit(
  client: Client,
  parameters: GetYarDepositParameters = {},
): Promise<bigint> {
  const address = toAccountAddress(client, 'address', parameters.address)
  return readDeposit(getHubClient(resolveClients(client, parameters)), address)
}
