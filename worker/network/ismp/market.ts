import * as v from 'valibot'
import type { Hex } from 'viem'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { MessageRelayer } from '../../relayer/ismp/messageRelayer.ts'
import { type RelayerOptions, serves } from '../../relayer/ismp/settings.ts'
import { readRecord, writeRecord } from '../../store/records.ts'
import { describeIssue } from '../optionSchemas.ts'
import type { ProtocolContext } from '../protocol.ts'
import { type IsmpRelayerOptions, type NamedSettings, relayerSchema } from './relayerOptions.ts'
import { messageRelayerRole } from './roles.ts'

/** What was done to the relayers of the options since, by name. `null` is a removal. */
type Changes = Map<string, NamedSettings | null>
type OptionsOf = (name: string, role: string) => RelayerOptions

const changesKey = 'market'
export const changesRecord = v.array(v.tuple([v.string(), v.nullable(relayerSchema)]))

/** The message relayers. Change it only between their steps. */
export class Market {
  readonly #context: ProtocolContext
  readonly #optionsOf: OptionsOf
  readonly #relayers = new Map<string, MessageRelayer>()
  #changes: Changes

  private constructor(context: ProtocolContext, optionsOf: OptionsOf, changes: Changes) {
    this.#context = context
    this.#optionsOf = optionsOf
    this.#changes = changes
  }

  static async open(context: ProtocolContext, optionsOf: OptionsOf): Promise<Market> {
    const stored = await readRecord(context.store, changesKey, changesRecord)
    const market = new Market(context, optionsOf, new Map(stored))
    const initial = context.config.ismp.relayers.map((one) => [one.name, one] as const)
    for (const [name, settings] of new Map([...initial, ...market.#changes]))
      if (settings) market.#relayers.set(name, await market.#start(settings))
    return market
  }

  /** The quickest first, so that it wins when several fall due at once. */
  relayers(): MessageRelayer[] {
    return [...this.#relayers.values()].sort((a, b) => a.settings.latency - b.settings.latency)
  }

  get(name: string): MessageRelayer {
    const relayer = this.#relayers.get(name)
    if (relayer) return relayer
    const names = [...this.#relayers.keys()].join(', ') || 'there are none'
    throw new InvalidArgumentError('name', `expected one of ISMP's message relayers (${names})`)
  }

  async add(options: IsmpRelayerOptions): Promise<MessageRelayer> {
    const settings = this.#parse(options)
    const { name } = settings
    if (this.#relayers.has(name))
      throw new InvalidArgumentError('name', `there is a relayer named ${name} already`)
    const relayer = await this.#start(settings)
    for (const { chain } of this.#context.endpoints) await this.#fundOnce(name, chain.id)
    await this.#record(name, settings)
    this.#relayers.set(name, relayer)
    return relayer
  }

  /** Its key and its store stay, so a relayer that is added under this name collects what it is owed. */
  async remove(name: string): Promise<void> {
    this.get(name)
    await this.#record(name, null)
    this.#relayers.delete(name)
  }

  async configure(name: string, changes: Omit<IsmpRelayerOptions, 'name'>): Promise<void> {
    const relayer = this.get(name)
    if (typeof changes !== 'object' || !changes || 'name' in changes)
      throw new InvalidArgumentError('settings', 'expected settings, such as { margin: 10 }')
    const settings = this.#parse({ ...relayer.settings, ...changes, name })
    await this.#record(name, settings)
    relayer.settings = withoutName(settings)
  }

  /** The lowest margin of those that would take a message. Paused ones count only if all are. */
  lowestMargin(sender: Hex, chainId: number): number | undefined {
    const willing = this.relayers().filter(({ settings }) => serves(settings, sender, chainId))
    const running = willing.filter(({ name }) => !this.#context.devnet?.isPaused(name))
    const margins = (running.length > 0 ? running : willing).map(({ settings }) => settings.margin)
    return margins.length > 0 ? Math.min(...margins) : undefined
  }

  #parse(options: unknown): NamedSettings {
    const parsed = v.safeParse(relayerSchema, options)
    if (!parsed.success)
      throw new InvalidArgumentError('settings', parsed.issues.map(describeIssue).join('; '))
    const { endpoints, config } = this.#context
    const chainIds = [
      ...endpoints.map(({ chain }) => chain.id),
      ...Object.values(config.moduleChains).map(({ chainId }) => chainId),
    ]
    if (!parsed.output.deliveryEndpoints.every((id) => chainIds.includes(id)))
      throw new InvalidArgumentError('deliveryEndpoints', `expected some of ${chainIds.join(', ')}`)
    return parsed.output
  }

  #options(name: string): RelayerOptions {
    // The prefix keeps a relayer named `admin` from getting the admin's key.
    return this.#optionsOf(name, name === messageRelayerRole ? name : `ismp-relayer.${name}`)
  }

  #start(settings: NamedSettings): Promise<MessageRelayer> {
    const { name } = settings
    return MessageRelayer.open(this.#options(name), withoutName(settings), (chainId) =>
      this.#fundOnce(name, chainId),
    )
  }

  /** The default relayer has coin from genesis, which the options of the others must not change. */
  async #fundOnce(name: string, chainId: number): Promise<void> {
    const { devnet } = this.#context
    if (!devnet || name === messageRelayerRole) return
    const { store, account } = this.#options(name)
    if (await readRecord(store, `funded/${chainId}`, v.boolean())) return
    await devnet.giveCoin(chainId, account(chainId).address)
    await writeRecord(store, `funded/${chainId}`, true)
  }

  async #record(name: string, settings: NamedSettings | null): Promise<void> {
    const changes = new Map(this.#changes).set(name, settings)
    await writeRecord(this.#context.store, changesKey, [...changes])
    this.#changes = changes
    this.#context.notifyChanged()
  }
}

function withoutName({ name: _, ...settings }: NamedSettings): MessageRelayer['settings'] {
  return settings
}
