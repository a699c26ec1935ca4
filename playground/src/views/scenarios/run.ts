import type { Message } from 'crossyard'
import type { LucideIcon } from 'lucide-react'
import { createStore } from '../../lib/store.ts'
import { devnet } from '../../network/devnet.ts'
import { ensureSamples } from '../../network/samples.ts'

/** What a scenario tells its story with. */
export type Stage = {
  /** Starts a step, which lasts until the next one starts. */
  step(text: string): void
  /** Says what the step found on the chains. */
  found(text: string, href?: string): void
  show(message: Message): void
}

export type Scenario = {
  id: string
  icon: LucideIcon
  title: string
  summary: string
  /** Throws if the network does not do what the story says. */
  play(stage: Stage): Promise<void>
}

export type Step = { text: string; finding?: { text: string; href: string | undefined } }

export type Run = {
  scenario: Scenario
  steps: Step[]
  messages: Message[]
  isOver: boolean
  error?: unknown
}

/** The run under way, or the last one. It goes on while the user looks at other pages. */
export const currentRun = createStore<Run | undefined>(undefined)

export async function play(scenario: Scenario): Promise<void> {
  let run: Run = { scenario, steps: [], messages: [], isOver: false }
  function update(change: Partial<Run>): void {
    run = { ...run, ...change }
    currentRun.set(run)
  }
  const stage: Stage = {
    step: (text) => update({ steps: [...run.steps, { text }] }),
    found: (text, href) =>
      update({
        steps: run.steps.with(-1, { ...(run.steps.at(-1) as Step), finding: { text, href } }),
      }),
    show: (message) => update({ messages: [...run.messages, message] }),
  }

  update({})
  try {
    await devnet.relayers.resume()
    await ensureSamples()
    await scenario.play(stage).finally(() => devnet.relayers.resume())
    update({ isOver: true })
  } catch (error) {
    update({ isOver: true, error })
  }
}
