import type { Relayer } from '../relayer.ts'
import { HandlerSender } from './handlerSender.ts'
import type { RelayerOptions } from './settings.ts'
import { Stalls } from './stalls.ts'
import { type Round, Worklist } from './worklist.ts'

export type RelayerParts = { options: RelayerOptions; worklist: Worklist; sender: HandlerSender }

export async function openRelayerParts(options: RelayerOptions): Promise<RelayerParts> {
  return {
    options,
    worklist: await Worklist.open(options),
    sender: await HandlerSender.open(options),
  }
}

/** A relayer that plans every open message in each step, and does its own share of what they need. */
export abstract class WorklistRelayer implements Relayer {
  readonly name: string
  protected readonly options: RelayerOptions
  protected readonly sender: HandlerSender
  readonly #worklist: Worklist
  #stalls = new Stalls()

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

  async step(): Promise<boolean> {
    const stalls = new Stalls()
    const hasLanded = await this.sender.catchUp(stalls)
    const round = await this.#worklist.nextRound(stalls)
    const hasActed = await this.act(round, stalls)
    this.#stalls = stalls
    return hasLanded || round.hasMined || hasActed
  }

  /** Resolves `true` if it sent anything. */
  protected abstract act(round: Round, stalls: Stalls): Promise<boolean>
}
