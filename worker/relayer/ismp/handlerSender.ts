import { keccak256, type TransactionReceipt } from 'viem'
import { estimateHandlerGas } from '../../../sdk/ismp/relay/hostSteps.ts'
import type { HandlerCall } from '../../../sdk/ismp/status.ts'
import { substore } from '../../store/store.ts'
import { type JobState, Outbox } from '../outbox.ts'
import type { AgentOptions } from './settings.ts'
import type { Stalls } from './stalls.ts'

type OnMined = (receipt: TransactionReceipt) => void

/**
 * Sends one account's handler calls. A mined transaction is forgotten at once: if a reorg drops it,
 * the chain's state calls for it again, and the handler refuses a repeat.
 */
export class HandlerSender {
  readonly #outboxes: ReadonlyMap<number, Outbox>
  readonly #listeners = new Map<string, OnMined>()
  #busy = new Set<number>()

  private constructor(outboxes: Outbox[]) {
    this.#outboxes = new Map(outboxes.map((outbox) => [outbox.endpoint.chain.id, outbox]))
  }

  static async open({ endpoints, account, store }: AgentOptions): Promise<HandlerSender> {
    const outboxes = endpoints.map((endpoint) =>
      Outbox.open(
        endpoint,
        account(endpoint.chain.id),
        substore(store, `outbox/${endpoint.chain.id}`),
      ),
    )
    return new HandlerSender(await Promise.all(outboxes))
  }

  /** Follows up what was sent earlier. Call it before planning. Resolves `true` if any has landed. */
  async catchUp(stalls: Stalls): Promise<boolean> {
    let hasLanded = false
    this.#busy = new Set()
    for (const [chainId, outbox] of this.#outboxes) {
      await stalls.guard(outbox.endpoint.chain.name, async () => {
        for (const job of outbox.jobs())
          if (await this.#settle(outbox, job, await outbox.check(job))) hasLanded = true
      })
      if (outbox.jobs().length > 0) this.#busy.add(chainId)
    }
    return hasLanded
  }

  /** A chain whose state does not show our last transactions yet would have us repeat them. */
  isBusy(chainId: number): boolean {
    return this.#busy.has(chainId)
  }

  /** Throws, with nothing sent, if the handler would refuse the call. */
  async send(call: HandlerCall, callbackGas = 0n, onMined?: OnMined): Promise<void> {
    const outbox = this.#outboxes.get(call.chainId)
    if (!outbox) throw new Error(`Chain ${call.chainId} is not served.`)
    if (outbox.endpoint.isInboundOnly) throw new Error('The config has no signer for this chain.')
    if (this.isBusy(call.chainId)) throw new Error('An earlier transaction has yet to be mined.')
    const gas = await estimateHandlerGas(
      outbox.endpoint.client,
      call,
      outbox.account.address,
      callbackGas,
    )
    const job = keccak256(call.data)
    if (onMined) this.#listeners.set(job, onMined)
    try {
      await this.#settle(outbox, job, await outbox.send(job, { to: call.to, data: call.data, gas }))
    } catch (error) {
      // It is journaled, so it will be broadcast again, and must not be sent in another form.
      if (outbox.jobs().includes(job)) this.#busy.add(call.chainId)
      throw error
    } finally {
      if (!outbox.jobs().includes(job)) this.#listeners.delete(job)
    }
  }

  async #settle(outbox: Outbox, job: string, state: JobState | undefined): Promise<boolean> {
    if (state && !state.mined) return false
    await outbox.forget(job)
    if (state) this.#listeners.get(job)?.(state.receipt)
    this.#listeners.delete(job)
    return true
  }
}
