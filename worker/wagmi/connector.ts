import { type Address, type EIP1193Provider, numberToHex, SwitchChainError } from 'viem'
import type { CreateConnectorFn } from 'wagmi'
import { devWalletInfo } from '../devnet/wallet/devWalletInfo.ts'
import type { DevWallet } from '../devnet/wallet/types.ts'
import { UnknownChainError } from '../network/errors.ts'
import type { RpcRequest } from '../rpc/handler.ts'

export type DevWalletConnector = CreateConnectorFn<
  EIP1193Provider,
  Pick<DevWallet, 'selectAccount'>
>

/** `rdns` names the EIP-6963 wallets that wagmi should not list beside this one. */
export function devWalletConnector(wallet: DevWallet, rdns: readonly string[]): DevWalletConnector {
  const getAccounts = (): Promise<Address[]> => wallet.request({ method: 'eth_accounts' })
  const getChainId = async (): Promise<number> =>
    Number(await wallet.request({ method: 'eth_chainId' }))

  return ({ chains, emitter }) => ({
    ...devWalletInfo,
    id: 'crossyard',
    type: 'crossyard',
    rdns,
    selectAccount: wallet.selectAccount,
    getAccounts,
    getChainId,

    // wagmi calls this on servers too, so it must not reach the devnet.
    async setup() {
      wallet.on('accountsChanged', this.onAccountsChanged.bind(this))
      wallet.on('chainChanged', this.onChainChanged.bind(this))
    },

    async connect({ chainId, isReconnecting, withCapabilities } = {}) {
      if (chainId !== undefined) await this.switchChain?.({ chainId })
      const addresses = await (isReconnecting
        ? getAccounts()
        : wallet.request({ method: 'eth_requestAccounts' }))
      const accounts = withCapabilities
        ? addresses.map((address) => ({ address, capabilities: {} }))
        : addresses
      return { accounts: accounts as never, chainId: await getChainId() }
    },

    async disconnect() {
      await wallet.request({ method: 'wallet_revokePermissions', params: [{ eth_accounts: {} }] })
    },

    isAuthorized: async () => (await getAccounts()).length > 0,

    getProvider: async ({ chainId } = {}) =>
      chainId === undefined ? wallet : heldUntilSwitched(wallet, chainId),

    async switchChain({ chainId }) {
      const chain = chains.find(({ id }) => id === chainId)
      const knownIds = chains.map(({ id }) => id)
      if (!chain) throw new SwitchChainError(new UnknownChainError(chainId, knownIds))
      const params: [{ chainId: string }] = [{ chainId: numberToHex(chainId) }]
      await wallet.request({ method: 'wallet_switchEthereumChain', params })
      return chain
    },

    onAccountsChanged(accounts) {
      if (accounts.length === 0) this.onDisconnect()
      // wagmi listens for `connect` only while it takes the wallet for disconnected.
      else if (emitter.listenerCount('connect') > 0)
        void getChainId().then((chainId) =>
          emitter.emit('connect', { accounts: accounts as Address[], chainId }),
        )
      else emitter.emit('change', { accounts: accounts as Address[] })
    },
    onChainChanged: (chainId) => emitter.emit('change', { chainId: Number(chainId) }),
    onDisconnect: () => emitter.emit('disconnect'),
  })
}

/** A switch elsewhere cannot redirect its sends. After one of its own, it follows the wallet. */
function heldUntilSwitched(wallet: DevWallet, chainId: number): EIP1193Provider {
  let provider = wallet.forChain(chainId)
  async function request(args: RpcRequest): Promise<unknown> {
    const answer = await provider.request(args as never)
    if (/^wallet_(switch|add)EthereumChain$/.test(args.method)) provider = wallet
    return answer
  }
  return { ...provider, request } as EIP1193Provider
}
