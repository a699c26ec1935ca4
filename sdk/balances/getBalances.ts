import { type Address, erc20Abi, isAddress } from 'viem'
import { getBalance, readContract } from 'viem/actions'
import { findContractAddress } from '../clients/chain.ts'
import { type ChainClient, type Clients, chainClients } from '../clients/clients.ts'
import { InvalidArgumentError } from '../errors/input.ts'
import { readDeposit } from '../yar/fees/funds.ts'

export type GetBalancesParameters = { address: Address }

export type ChainBalances = {
  /** Native coin, in wei. */
  coin: bigint
  /** The ISMP fee token. Absent where the chain's definition names none. */
  feeToken?: bigint | undefined
}

export type GetBalancesReturnType = {
  /** By chain id. */
  chains: Record<number, ChainBalances>
  /** The YarHub deposit, in YAR coin. Absent if no client is on the YAR chain. */
  deposit?: bigint | undefined
}

/** What an address can pay with on each chain, and its YarHub deposit. */
export async function getBalances(
  clients: Clients,
  { address }: GetBalancesParameters,
): Promise<GetBalancesReturnType> {
  if (!isAddress(address))
    throw new InvalidArgumentError('address', 'expected an address with a valid checksum')
  const all = chainClients(clients)
  const hub = all.find(({ chain }) => findContractAddress(chain, 'yarHub'))
  const [entries, deposit] = await Promise.all([
    Promise.all(all.map(async (client) => [client.chain.id, await readChain(client, address)])),
    hub && readDeposit(hub, address),
  ])
  return { chains: Object.fromEntries(entries), deposit }
}

async function readChain(client: ChainClient, address: Address): Promise<ChainBalances> {
  const token = findContractAddress(client.chain, 'feeToken')
  const balanceOf = { abi: erc20Abi, functionName: 'balanceOf', args: [address] } as const
  const [coin, feeToken] = await Promise.all([
    getBalance(client, { address }),
    token && readContract(client, { ...balanceOf, address: token }),
  ])
  return { coin, feeToken }
}
