import type { Client, LocalAccount } from 'viem'
import type { Config } from 'wagmi'
import { getConnection, getConnectorClient, signMessage, switchChain } from 'wagmi/actions'
import { isModuleChain } from '../clients/chain.ts'
import { getChainClient } from '../clients/clients.ts'
import { clientsOf } from './useClients.ts'

/** The connected wallet as a client on `chainId`, by default on the chain where it is. */
export async function walletOn(config: Config, chainId: number | undefined): Promise<Client> {
  if (chainId !== undefined && isModuleChain(chainId)) return signerOn(config, chainId)
  if (chainId !== undefined && chainId !== getConnection(config).chainId)
    await switchChain(config, { chainId })
  // Another send may have switched again. The action itself refuses a wallet that is elsewhere.
  return getConnectorClient(config, { chainId, assertChainId: false })
}

/** No wallet can switch to a chain with modules, but calls there need only a signed message. */
async function signerOn(config: Config, chainId: number): Promise<Client> {
  const { address } = (await getConnectorClient(config, { assertChainId: false })).account
  const account: Pick<LocalAccount, 'address' | 'signMessage' | 'type'> = {
    address,
    type: 'local',
    signMessage: ({ message }) => signMessage(config, { account: address, message }),
  }
  return { ...getChainClient(clientsOf(config), chainId), account: account as LocalAccount }
}
