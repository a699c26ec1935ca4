import type { Address } from 'viem'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { findTestHost } from '../testHost.ts'
import { WalletMemory } from './memory.ts'
import type { DevWallet, Signer, WalletDevnet, WalletOptions } from './types.ts'
import { Wallet } from './wallet.ts'

/** A wallet that holds the devnet's ten accounts, and signs without asking. */
export function createDevWallet(devnet: WalletDevnet, options: WalletOptions = {}): DevWallet {
  const hosted = findTestHost()?.wallet
  if (hosted) return hosted

  const memory = new WalletMemory(options)
  const addresses = devnet.accounts.map(({ address }) => address)
  const signer: Signer = {
    accounts: async () => [
      ...addresses.filter((address) => address === memory.state.account),
      ...addresses.filter((address) => address !== memory.state.account),
    ],
    connect: async () => {},
    // Every chain has these accounts unlocked.
    sign: (request, chainId) => devnet.provider(chainId).request(request as never),
  }
  const wallet = new Wallet(devnet, signer, memory)

  async function selectAccount(address: Address): Promise<void> {
    const account = addresses.find((one) => one.toLowerCase() === String(address).toLowerCase())
    if (!account) throw new InvalidArgumentError('address', 'expected one of `devnet.accounts`')
    memory.update({ account })
    await wallet.announceAccounts()
  }
  return { ...wallet.provider, selectAccount }
}
