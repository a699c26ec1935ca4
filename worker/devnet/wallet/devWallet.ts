import type { Address } from 'viem'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { findTestHost } from '../testHost.ts'
import { WalletMemory } from './memory.ts'
import type { DevWallet, Signer, WalletDevnet, WalletOptions } from './types.ts'
import { Wallet } from './wallet.ts'

/** A wallet that holds the devnet's ten accounts, and signs without asking. */
export function createDevWallet(devnet: WalletDevnet, options: WalletOptions = {}): DevWallet {
  return findTestHost()?.wallet ?? createPromptingWallet(devnet, options, async () => {})
}

/** The dev wallet, which signs a request that has passed its checks once `prompt` resolves. */
export function createPromptingWallet(
  devnet: WalletDevnet,
  options: WalletOptions,
  prompt: (request: RpcRequest, chainId: number) => Promise<void>,
): DevWallet {
  const memory = new WalletMemory(options)
  const addresses = devnet.accounts.map(({ address }) => address)
  const signer: Signer = {
    accounts: async () => [
      ...addresses.filter((address) => address === memory.state.account),
      ...addresses.filter((address) => address !== memory.state.account),
    ],
    connect: async () => {},
    async sign(request, chainId) {
      await prompt(request, chainId)
      // Every chain has these accounts unlocked.
      return devnet.provider(chainId).request(request as never)
    },
  }
  const wallet = new Wallet(devnet, signer, memory)

  async function selectAccount(address: Address): Promise<void> {
    const account = addresses.find((one) => one.toLowerCase() === String(address).toLowerCase())
    if (!account) throw new InvalidArgumentError('address', 'expected one of `devnet.accounts`')
    if (account === (memory.state.account ?? addresses[0])) return
    memory.update({ account })
    await wallet.announceAccounts()
  }
  return { ...wallet.provider, selectAccount }
}
