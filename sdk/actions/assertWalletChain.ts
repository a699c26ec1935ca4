import type { Account, Chain, Client, Transport } from 'viem'
import { getChainId } from 'viem/actions'
import { isModuleChain } from '../clients/chain.ts'
import { ChainNotConfiguredError } from '../errors/network.ts'
import { MissingAccountError, WrongChainError } from '../errors/wallet.ts'

/** A client that can sign: it has a chain and an account. */
export type Wallet = Client<Transport, Chain, Account>

/** Checks that `client` has an account and is really on `chain`, by default its own. */
export async function assertWalletChain(
  client: Client,
  chain: Chain | undefined = client.chain,
): Promise<Wallet> {
  if (!client.chain || !chain) throw new ChainNotConfiguredError(undefined, 'id')
  if (!client.account) throw new MissingAccountError()
  // A chain with modules cannot be asked, but each call that is signed for it names it.
  const canAsk = client.chain.id === chain.id && !isModuleChain(chain.id)
  const actualId = canAsk ? await getChainId(client) : client.chain.id
  if (actualId !== chain.id) throw new WrongChainError(chain, actualId)
  return client as Wallet
}
