import { createEmitter } from 'ox/Provider'
import { type Address, type EIP1193Events, type EIP1193Provider, numberToHex } from 'viem'
import { UnknownChainError } from '../../network/errors.ts'
import type { RpcRequest } from '../../rpc/handler.ts'
import { asWalletError, WalletNotConnectedError } from './errors.ts'
import type { WalletMemory } from './memory.ts'
import {
  assertAccountsPermission,
  assertSignsFor,
  inStandardOrder,
  needsSignature,
  wantedChainId,
} from './requests.ts'
import type { DevnetWallet, Signer, WalletDevnet } from './types.ts'

/** A wallet's connection and active chain. It reaches the devnet only for what it cannot answer. */
export class Wallet {
  readonly provider: DevnetWallet
  readonly #devnet: WalletDevnet
  readonly #signer: Signer
  readonly #memory: WalletMemory
  readonly #chainIds: number[]
  readonly #emitter = createEmitter()
  #isGreetingDue = true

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
      this.#isGreetingDue = false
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
    const provider = {
      request: (request: RpcRequest) =>
        this.#request(request, chainId ?? this.#chainId).catch((error: unknown) => {
          throw asWalletError(request?.method, error)
        }),
      on: (event, listener) => {
        if (event === 'connect') queueMicrotask(() => this.#greet())
        sourceOf(event).on(event, listener)
        return provider
      },
      removeListener: (event, listener) => {
        sourceOf(event).removeListener(event, listener)
        return provider
      },
    } as EIP1193Provider
    return provider
  }

  /** The wallet can serve from the start, when nobody listens yet, so `connect` waits for a listener. */
  #greet(): void {
    if (this.#isGreetingDue)
      this.#isGreetingDue = !this.#emitter.emit('connect', { chainId: numberToHex(this.#chainId) })
  }

  async #request(request: RpcRequest, chainId: number): Promise<unknown> {
    const method = request?.method
    switch (method) {
      case 'eth_chainId':
        return numberToHex(this.#known(chainId))
      case 'eth_accounts':
        return this.#accounts()
      case 'eth_coinbase':
        return (await this.#accounts())[0] ?? null
      case 'eth_requestAccounts':
        await this.#connect()
        return this.#accounts()
      case 'wallet_requestPermissions':
        assertAccountsPermission(request)
        await this.#connect()
        return this.#permissions()
      case 'wallet_getPermissions':
        return this.#permissions()
      case 'wallet_revokePermissions':
        assertAccountsPermission(request)
        return this.#disconnect()
      case 'wallet_addEthereumChain':
      case 'wallet_switchEthereumChain':
        return this.#switchChain(this.#known(wantedChainId(request)))
    }
    if (!needsSignature(method)) return this.#devnet.provider(chainId).request(request as never)

    if (!this.#memory.state.isConnected) throw new WalletNotConnectedError(method)
    assertSignsFor(chainId, request)
    return this.#signer.sign(inStandardOrder(request), chainId)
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
    const invoker = globalThis.location?.origin ?? 'null'
    return value.length > 0 ? [{ invoker, parentCapability: 'eth_accounts', caveats }] : []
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
