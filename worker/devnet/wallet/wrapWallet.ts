import { type Address, type EIP1193Provider, getAddress, stringify } from 'viem'
import type { RpcRequest } from '../../rpc/handler.ts'
import { hashTypedDataParameter } from '../../rpc/typedData.ts'
import { parseExactJson } from '../../utils/exactJson.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import { boundWaits } from './boundWaits.ts'
import { UnsupportedByWalletError } from './errors.ts'
import { WalletMemory } from './memory.ts'
import { paramsOf } from './requests.ts'
import { sendDescribed } from './sendDescribed.ts'
import type { DevnetWallet, Signer, WalletDevnet, WalletOptions } from './types.ts'
import { Wallet } from './wallet.ts'

/**
 * Lets a user's own wallet act on a devnet that it cannot reach. In place of each transaction it
 * signs an EIP-712 description, which the devnet verifies. It is never asked to send one.
 */
export function wrapWallet(
  devnet: WalletDevnet,
  own: EIP1193Provider,
  { storageKey = 'crossyard.wallet.injected', storage }: WalletOptions = {},
): DevnetWallet {
  const injected = boundWaits(devnet, own)
  // One at a time, so that each description gets the next nonce.
  const sends = new SerialQueue()
  const fundings = new SerialQueue()

  async function accounts(): Promise<Address[]> {
    return (await injected.request({ method: 'eth_accounts' })).map((one) => getAddress(one))
  }

  /** An address that the devnet has never seen could do nothing. */
  const fundNewcomer = (): Promise<void> =>
    fundings.run(async () => {
      const [address] = await accounts()
      if (!address) return
      for (const { id } of Object.values(devnet.chains)) {
        const client = devnet.client(id)
        const isNew =
          (await client.getBalance({ address })) === 0n &&
          (await client.getTransactionCount({ address })) === 0
        if (isNew) await devnet.faucet(address, { chainId: id })
      }
      for (const { id } of Object.values(devnet.moduleChains))
        if ((await devnet.client(id).getBalance({ address })) === 0n)
          await devnet.faucet(address, { chainId: id })
    })

  const signer: Signer = {
    accounts,
    async connect() {
      await injected.request({ method: 'eth_requestAccounts' })
      await fundNewcomer()
    },
    async sign(request, chainId) {
      const { method, params } = request
      if (method === 'eth_sendTransaction')
        return sends.run(() => sendDescribed(devnet, { injected, chainId, params }))
      if (method === 'personal_sign') return injected.request(request as never)
      if (method === 'eth_signTypedData_v4') return signTypedData(devnet, injected, request)
      throw new UnsupportedByWalletError(
        `answer ${method}`,
        'Use the dev wallet, or add the chains of `crossyard serve` to the wallet.',
      )
    },
  }

  const memory = new WalletMemory({ storage, storageKey })
  const wallet = new Wallet(devnet, signer, memory)
  own.on?.('accountsChanged', () => {
    if (!memory.state.isConnected) return
    const announce = (): Promise<void> => wallet.announceAccounts()
    // The page must learn of the new account even if the devnet is down. Its next call says why.
    void fundNewcomer().then(announce, announce)
  })
  return wallet.provider
}

/** Some wallets do sign for a chain that they are not on, so the request is always passed on. */
async function signTypedData(
  devnet: WalletDevnet,
  injected: EIP1193Provider,
  request: RpcRequest,
): Promise<unknown> {
  const [address, given] = paramsOf(request)
  // Wallets round large bare numbers, and pad or cut what does not fit its type.
  hashTypedDataParameter(given)
  const typedData = stringify(typeof given === 'string' ? parseExactJson(given).value : given)
  try {
    return await injected.request({ method: request.method, params: [address, typedData] } as never)
  } catch (error) {
    const { code, message = '' } = error as { code?: number; message?: string }
    const chain = Object.values(devnet.chains).find(({ id }) => message.includes(String(id)))
    if (code === 4001 || !chain) throw error
    throw new UnsupportedByWalletError(
      `sign a permit for ${chain.name}, a chain that it does not know`,
      'Authorise with `approve(YarTX)` instead: see `approveYarTx`.',
      error,
    )
  }
}
