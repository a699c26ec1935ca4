import { InvalidArgumentError } from '../../sdk/errors/input.ts'
import type { Earnings, Relayer, RelayerDetails } from '../relayer/relayer.ts'
import type { Market } from './ismp/market.ts'
import type { IsmpRelayerOptions } from './ismp/relayerOptions.ts'
import type { Network } from './network.ts'
import type { Runtime } from './runtime.ts'

export type RelayerReport = Omit<RelayerDetails, 'earnings'> & {
  name: string
  isPaused: boolean
  /** What holds it up now, in plain words. Empty if nothing does. */
  stalls: readonly string[]
  /** The latest stall, even if it has passed. */
  lastError?: string | undefined
  earnings: readonly Earnings[]
}

export type RelayerControls = {
  /** Stops the named relayer, or all, once the step under way has ended. A reload keeps that. */
  pause(name?: string): Promise<void>
  resume(name?: string): Promise<void>
  /** Without a name, whether `pause()` came after the last `resume()`. */
  isPaused(name?: string): Promise<boolean>
  /** Gives one step to the named relayer, or to each. Resolves `true` if that did something. */
  step(name?: string): Promise<boolean>
  list(): Promise<RelayerReport[]>
  /** Starts an ISMP message relayer, with a key of its own and coin on every chain. */
  add(options: IsmpRelayerOptions): Promise<RelayerReport>
  /** Its fees stay on the hub, for a relayer that is added under the same name. */
  remove(name: string): Promise<void>
  /** Changes the given settings, and keeps the others. */
  configure(name: string, settings: Omit<IsmpRelayerOptions, 'name'>): Promise<void>
  /** Proves a relayer's deliveries to the hub, as far as that is possible without waiting. */
  accumulate(name: string): Promise<Earnings[]>
  /** Asks the hub to pay out all that a relayer has accumulated. The payment is a message itself. */
  withdraw(name: string): Promise<Earnings[]>
}

/** The named relayer, or all of them. */
function choose(runtime: Runtime, name: string | undefined): Relayer[] {
  const all = runtime.relayers()
  const chosen = all.filter((relayer) => name === undefined || relayer.name === name)
  if (chosen.length > 0) return chosen
  const names = all.map((relayer) => relayer.name).join(', ')
  throw new InvalidArgumentError('name', `expected one of ${names}`)
}

async function report({ scheduler, pauses }: Runtime, relayer: Relayer): Promise<RelayerReport> {
  const { name } = relayer
  return {
    name,
    isPaused: pauses.has(name),
    stalls: scheduler.stalls(relayer),
    lastError: scheduler.lastError(relayer),
    queue: [],
    earnings: [],
    ...(await relayer.details?.()),
  }
}

export function createRelayerControls(network: Network): RelayerControls {
  const setPaused = (isPaused: boolean, name?: string): Promise<void> =>
    network.use((runtime) => {
      choose(runtime, name)
      return runtime.setPaused(isPaused, name)
    })
  const betweenSteps = <result>(
    work: (market: Market, runtime: Runtime) => Promise<result>,
  ): Promise<result> =>
    network.use((runtime) =>
      runtime.scheduler.between(() => work(runtime.protocols.ismp.market, runtime)),
    )

  // Over JSON, a name that is left out may arrive as `null`.
  return {
    pause: (name) => setPaused(true, name ?? undefined),
    resume: (name) => setPaused(false, name ?? undefined),
    isPaused: (name) =>
      network.use((runtime) => {
        choose(runtime, name ?? undefined)
        return runtime.pauses.has(name ?? undefined)
      }),
    step: (name) =>
      network.use((runtime) => runtime.scheduler.step(choose(runtime, name ?? undefined))),
    list: () =>
      network.use((runtime) => Promise.all(runtime.relayers().map((one) => report(runtime, one)))),
    add: (options) =>
      betweenSteps(async (market, runtime) => {
        const relayer = await market.add(options)
        // An earlier relayer of this name may have been an exception.
        await runtime.pauses.set(runtime.pauses.has(), relayer.name)
        return report(runtime, relayer)
      }),
    remove: (name) => betweenSteps((market) => market.remove(name)),
    configure: (name, settings) => betweenSteps((market) => market.configure(name, settings)),
    accumulate: (name) => betweenSteps((market) => market.get(name).accumulate()),
    withdraw: (name) => betweenSteps((market) => market.get(name).withdraw()),
  }
}
