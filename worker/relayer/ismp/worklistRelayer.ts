import type { QueueItem, Relayer, RelayerDetails } from '../relayer.ts'
import { HandlerSender } from './handlerSender.ts'
import type { RelayerOptions } from './settings.ts'
import { Stalls } from './stalls.ts'
import { type Policy, type Round, Worklist } from './worklist.ts'

export type RelayerParts = { options: RelayerOptions; worklist: Worklist; sender: HandlerSender }

export async function openRelayerParts(options: RelayerOptions): Promise<RelayerParts> {
  return {
    options,
    worklist: await Worklist.open(options),
    sender: await HandlerSender.open(options),
  }
}

/** A relayer that plans the open messages, and does its own share of what they need. */
export abstract class WorklistRelayer implements Relayer {
  readonly name: string
  protected readonly options: RelayerOptions
  protected readonly sender: HandlerSender
  readonly #worklist: Worklist
  #stalls = new Stalls()
  #queue: readonly QueueItem[] = []

  protected constructor({ options, worklist, sender }: RelayerParts) {
    this.name = options.name
    this.options = options
    this.sender = sender
    this.#worklist = worklist
  }

  stalls(): readonly string[] {
    return this.#stalls.list()
  }

  wakeAt(): bigint | undefined {
    return this.#worklist.wakeAt
  }

  async details(): Promise<RelayerDetails> {
    return { address: this.options.account().address, queue: this.#queue }
  }

  async step(): Promise<boolean> {
    const stalls = new Stalls()
    const hasLanded = await this.sender.catchUp(stalls)
    const round = await this.plan(stalls)
    const hasActed = await this.act(round, stalls)
    this.#stalls = stalls
    this.#queue = [...round.queue.values()]
    return hasLanded || round.hasProgressed || hasActed
  }

  protected plan(stalls: Stalls): Promise<Round> {
    return this.#worklist.nextRound(stalls, this.policy(stalls))
  }

  protected abstract policy(stalls: Stalls): Policy

  /** Resolves `true` if it sent anything. */
  protected abstract act(round: Round, stalls: Stalls): Promise<boolean>
}
