import {
  type Account,
  type Address,
  type Chain,
  createWalletClient,
  getAddress,
  numberToHex,
  type Transport,
  UserRejectedRequestError,
  type WalletClient,
} from 'viem'
import { CrossyardError } from '../../sdk/errors/base.ts'
import type { Devnet } from '../devnet/types.ts'
import { createPromptingWallet } from '../devnet/wallet/devWallet.ts'
import type { DevWallet } from '../devnet/wallet/types.ts'
import type { RpcRequest } from '../rpc/handler.ts'
import type { HostEvent } from './pageScript.ts'
import { within } from './within.ts'

/** A prompt that the page has opened in the wallet: a transaction, a message or typed data. */
export type SignatureRequest = RpcRequest & { chainId: number }

export type HeldSignature = SignatureRequest & { accept(): void; reject(): void }

/** The wallet inside the page, as the test controls it. It accepts every prompt unless told not to. */
export class TestWallet {
  /** Every prompt so far, oldest first. */
  readonly signatureRequests: SignatureRequest[] = []
  readonly #devnet: Devnet
  readonly #wallet: DevWallet
  readonly #handlers: ((prompt: HeldSignature) => void)[] = []
  #address: Address
  #lastEvent: Promise<unknown> = Promise.resolve()

  constructor(devnet: Devnet) {
    this.#devnet = devnet
    this.#wallet = createPromptingWallet(devnet, { storage: null }, (request, chainId) =>
      this.#prompt({ ...request, chainId }),
    )
    this.#address = devnet.accounts[0].address
  }

  /** The selected account. */
  get address(): Address {
    return this.#address
  }

  /** A client of the selected account, with which the test itself deploys and sends. */
  client(chain: Chain): WalletClient<Transport, Chain, Account> {
    const transport = this.#devnet.transport(chain.id)
    return createWalletClient({ account: this.#address, chain, transport, pollingInterval: 50 })
  }

  async connect(): Promise<void> {
    await this.answerPage({ method: 'eth_requestAccounts' })
  }

  async disconnect(): Promise<void> {
    await this.answerPage({ method: 'wallet_revokePermissions' })
  }

  async switchChain(chainId: number): Promise<void> {
    const params = [{ chainId: numberToHex(chainId) }]
    await this.answerPage({ method: 'wallet_switchEthereumChain', params })
  }

  async selectAccount(address: Address): Promise<void> {
    await this.#wallet.selectAccount(address)
    this.#address = getAddress(address)
    await this.#lastEvent
  }

  /** Refuses the next prompt with error 4001. */
  rejectNextSignature(): void {
    this.#handlers.push((prompt) => prompt.reject())
  }

  /** Leaves the next prompt open until the test accepts or rejects it. Call it before the click. */
  holdNextSignature({ timeout = 0 }: { timeout?: number } = {}): Promise<HeldSignature> {
    let hold = (_: HeldSignature): void => {}
    const held = new Promise<HeldSignature>((resolve) => {
      hold = resolve
    })
    this.#handlers.push(hold)
    return within(timeout, held, () => {
      this.#handlers.splice(this.#handlers.indexOf(hold), 1)
      throw new CrossyardError('NoPromptError', `The page asked for no signature in ${timeout} ms.`)
    })
  }

  /** @internal */
  forwardEvents(send: (event: HostEvent) => Promise<unknown>): void {
    for (const name of ['accountsChanged', 'chainChanged', 'message'] as const)
      this.#wallet.on(name, (payload: unknown) => {
        this.#lastEvent = send({ name, payload })
      })
  }

  /** @internal */
  async answerPage(request: RpcRequest, boundChainId?: number): Promise<unknown> {
    const provider = boundChainId === undefined ? this.#wallet : this.#wallet.forChain(boundChainId)
    const answer = await provider.request(request as never)
    // As in an extension, the page hears of a switch before its request resolves.
    await this.#lastEvent
    return answer
  }

  #prompt(request: SignatureRequest): Promise<void> {
    this.signatureRequests.push(request)
    const handle = this.#handlers.shift() ?? ((prompt: HeldSignature) => prompt.accept())
    return new Promise((accept, fail) => {
      const reject = (): void => fail(new UserRejectedRequestError(new Error('The test said no.')))
      handle({ ...request, accept, reject })
    })
  }
}
