import { toStateMachineId } from 'crossyard'
import type { IsmpRelayerOptions } from 'crossyard/devnet'
import * as v from 'valibot'
import type { Chain } from 'viem'
import { createSavedStore } from '../../lib/store.ts'
import { devnet, hub, persist } from '../../network/devnet.ts'
import { exclusively } from '../../network/era.ts'

const loanSchema = v.object({
  networkId: v.string(),
  arePaused: v.boolean(),
  /** The relayers that differ from `arePaused`. */
  exceptions: v.array(v.string()),
  periods: v.array(v.object({ chainId: v.number(), challengePeriod: v.number() })),
  addedRelayers: v.array(v.string()),
})

type Loan = v.InferOutput<typeof loanSchema>

/** The user's settings, while a scenario has others. Each is noted here before it is changed. */
const loan = createSavedStore<Loan | null>(`${persist}.loan`, v.nullable(loanSchema), null)

function note(change: (before: Loan) => Partial<Loan>): void {
  const before = loan.get()
  if (before) loan.set({ ...before, ...change(before) })
}

/** Runs a scenario with all relayers running. Whatever happens, the user's settings come back. */
export function withBorrowedSettings(play: () => Promise<void>): Promise<void> {
  return exclusively(async () => {
    await giveBack()
    const arePaused = await devnet.relayers.isPaused()
    const differing = (await devnet.relayers.list()).filter((one) => one.isPaused !== arePaused)
    const exceptions = differing.map(({ name }) => name)
    loan.set({
      networkId: await devnet.id(),
      arePaused,
      exceptions,
      periods: [],
      addedRelayers: [],
    })
    try {
      await devnet.relayers.resume()
      await play()
    } finally {
      await giveBack()
    }
  })
}

/** Ends the loan of a scenario whose tab was reloaded or closed, now and whenever that happens. */
export function watchLoans(): void {
  const collect = (): void => {
    // If the network is down, the shell says so, and the next start tries again.
    if (loan.get()) exclusively(giveBack).catch(() => {})
  }
  loan.subscribe(collect)
  collect()
}

async function giveBack(): Promise<void> {
  const before = loan.get()
  if (before?.networkId === (await devnet.id())) {
    // A false header must be vetoed before its challenge period is taken away.
    await devnet.relayers.resume()
    await devnet.settle()
    for (const period of before.periods) await devnet.ismp.setPeriods({ ...period, on: 'hub' })
    if (before.arePaused) await devnet.relayers.pause()
    for (const { name } of await devnet.relayers.list())
      if (before.addedRelayers.includes(name)) await devnet.relayers.remove(name)
      else if (before.exceptions.includes(name))
        await devnet.relayers[before.arePaused ? 'resume' : 'pause'](name)
  }
  if (before) loan.set(null)
}

/** Changes the hub's period for a chain, until the scenario ends. */
export async function setChallengePeriod({ id }: Chain, challengePeriod: number): Promise<void> {
  const client = await hub('ismp_queryStateMachine', toStateMachineId(id))
  const earlier = { chainId: id, challengePeriod: Number(client?.challengePeriod) }
  note(({ periods }) => ({
    periods: periods.some(({ chainId }) => chainId === id) ? periods : [...periods, earlier],
  }))
  await devnet.ismp.setPeriods({ chainId: id, on: 'hub', challengePeriod })
}

/** Adds a relayer until the scenario ends, under a name that none of the user's has. */
export async function addRelayer(
  options: IsmpRelayerOptions,
): ReturnType<typeof devnet.relayers.add> {
  const taken = (await devnet.relayers.list()).map(({ name }) => name)
  let { name } = options
  for (let count = 2; taken.includes(name); count++) name = `${options.name}-${count}`
  note(({ addedRelayers }) => ({ addedRelayers: [...addedRelayers, name] }))
  return devnet.relayers.add({ ...options, name })
}
