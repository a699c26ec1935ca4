import type { Address } from 'viem'
import { getCode } from 'viem/actions'
import { type Clients, findChainClient } from '../clients/clients.ts'
import { insist } from '../clients/lag.ts'
import { InvalidArgumentError } from '../errors/input.ts'

/** A call to an address without code succeeds, so the YarTX would complete and do nothing. */
export async function assertReceiver(
  clients: Clients,
  { targetChainId, target }: { targetChainId: bigint; target: Address },
  advice: string,
): Promise<void> {
  // The quote refuses a chain that has no client.
  const destination = findChainClient(clients, targetChainId)
  if (!destination) return
  if (await insist([destination], () => getCode(destination, { address: target }))) return
  const problem = `the YarTX would call ${target} on ${destination.chain.name}, where there is no contract`
  throw new InvalidArgumentError('address', problem, advice)
}
