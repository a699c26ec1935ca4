import { createEmitter } from 'ox/Provider'
import { type Address, type EIP1193Events, type EIP1193Provider, numberToHex } from 'viem'
import { UnknownChainError } from '../../network/errors.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { WalletNotConnectedError } from './errors.ts'
import type { WalletMemory } from './memory.ts'
import type { DevnetWallet, Signer, WalletDevnet } from './types.ts'

/** The requests for which an extension would show a prompt and use a key. */
export function needsSignature(method: string): boolean {
  return /^(personal_sign|eth_sign.*|eth_sendTransaction(Sync)?)$/.test(method)
}

/** A wallet's connection and active chain. It reaches the devnet only for what it cannot answer. */
export class Wallet {
  readonly provider: DevnetWallet
  readonly #devnet: WalletDevnet
  readonly #signer: Signer
  readonly #memory: WalletMemory
  readonly #chainIds: number[]
  readonly #emitter = createEmitter()

  constructor(devnet: WalletDevnet, signer: Signer, memory: WalletMemory) {
    this.#devnet = devnet
    this.#signer = signer
    this.#memory = memory
    this.#chainIds = Object.values(devnet.chains).map(({ id }) => id)
    this.provider = { ...this.#providerOn(), forChain: (chainId) => this.#providerOn(chainId) }
    for (const chainId of this.#chainIds)
      devnet.provider(chainId).on('message', (message) => {
        if (chainId === this.#chainId) this.#emitter.emit('message', message)
      })
    // All chains close together.
    devnet.provider(this.#chainId).on('disconnect', (error) => {
      this.#emitter.emit('disconnect', error as never)
    })
  }

  /** Tells the page that the signer's accounts have changed. */
  async announceAccounts(): Promise<void> {
    if (this.#memory.state.isConnected)
      this.#emitter.emit('accountsChanged', await this.#accounts())
  }

  get #chainId(): number {
    const { chainId } = this.#memory.state
    return this.#chainIds.find((id) => id === chainId) ?? Number(this.#chainIds[0])
  }

  #providerOn(chainId?: number): EIP1193Provider {
    // Each chain numbers its subscriptions on its own.
    const sourceOf = (event: string): EIP1193Events =>
      event === 'message' && chainId !== undefined
        ? this.#devnet.provider(chainId)
        : (this.#emitter as EIP1193Events)
    return {
      request: (request: RpcRequest) => this.#request(request, chainId ?? this.#chainId),
      on: (event, listener) => sourceOf(event).on(event, listener),
      removeListener: (event, listener) => sourceOf(event).removeListener(event, listener),
    } as EIP1193Provider
  }

  async #request(request: RpcRequest, chainId: number): Promise<unknown> {
    const { method, params } = request ?? {}
    const [first] = Array.isArray(params) ? params : []
    switch (method) {
      case 'eth_chainId':
        return numberToHex(this.#known(chainId))
      case 'eth_accounts':
        return this.#accounts()
      case 'eth_requestAccounts':
        await this.#connect()
        return this.#accounts()
      case 'wallet_requestPermissions':
        await this.#connect()
        return this.#permissions()
      case 'wallet_getPermissions':
        return this.#permissions()
      case 'wallet_revokePermissions':
        return this.#disconnect()
      case 'wallet_addEthereumChain':
      case 'wallet_switchEthereumChain':
        return this.#switchChain(this.#known(Number(first?.chainId)))
    }
    if (!needsSignature(method)) return this.#devnet.provider(chainId).request(request as never)

    if (!this.#memory.state.isConnected) throw new WalletNotConnectedError(method)
    if (first?.chainId !== undefined && Number(first.chainId) !== chainId)
      throw new RpcError(
        rpcErrorCodes.invalidParams,
        `The transaction is for chain ${Number(first.chainId)}, but the wallet is on ${chainId}.`,
      )
    return this.#signer.sign({ method, params }, chainId)
  }

  #known(chainId: number): number {
    if (!this.#chainIds.includes(chainId)) throw new UnknownChainError(chainId, this.#chainIds)
    return chainId
  }

  async #accounts(): Promise<readonly Address[]> {
    return this.#memory.state.isConnected ? this.#signer.accounts() : []
  }

  async #permissions(): Promise<object[]> {
    const value = await this.#accounts()
    const caveats = [{ type: 'restrictReturnedAccounts', value }]
    return value.length > 0 ? [{ parentCapability: 'eth_accounts', caveats }] : []
  }

  async #connect(): Promise<void> {
    await this.#signer.connect()
    if (this.#memory.state.isConnected) return
    this.#memory.update({ isConnected: true })
    await this.announceAccounts()
  }

  #disconnect(): null {
    if (!this.#memory.state.isConnected) return null
    this.#memory.update({ isConnected: false })
    this.#emitter.emit('accountsChanged', [])
    return null
  }

  #switchChain(chainId: number): null {
    if (chainId === this.#chainId) return null
    this.#memory.update({ chainId })
    this.#emitter.emit('chainChanged', numberToHex(chainId))
    return null
  }
}
