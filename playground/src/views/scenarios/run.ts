import type { Message } from 'crossyard'
import type { LucideIcon } from 'lucide-react'
import { createStore } from '../../lib/store.ts'
import { devnet } from '../../network/devnet.ts'
import { era } from '../../network/era.ts'
import { ensureSamples } from '../../network/samples.ts'
import { findObstacles, type Obstacle, type Requirements } from './obstacles.ts'
import { withBorrowedSettings } from './settings.ts'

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
  requires?: Requirements
  /** Throws if the network does not do what the story says. */
  play(stage: Stage): Promise<void>
}

export type Step = { text: string; finding?: { text: string; href: string | undefined } }

export type Run = {
  scenario: Scenario
  steps: Step[]
  messages: Message[]
  obstacles: Obstacle[]
  state: 'running' | 'blocked' | 'failed' | 'done'
  error?: unknown
}

/** The run under way, or the last one. It goes on while the user looks at other pages. */
export const currentRun = createStore<Run | undefined>(undefined)

// After a reset, an import or a revert, the chains may not hold what it found.
era.subscribe(() => currentRun.get()?.state !== 'running' && currentRun.set(undefined))

/** Stops at what is in the way, unless it `mends` that. */
export async function play(scenario: Scenario, { mends = false } = {}): Promise<void> {
  if (currentRun.get()?.state === 'running') return
  let run: Run = { scenario, steps: [], messages: [], obstacles: [], state: 'running' }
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
    const obstacles = await findObstacles(scenario.requires ?? {})
    if (obstacles.length > 0 && !mends) return update({ state: 'blocked', obstacles })
    await withBorrowedSettings(async () => {
      for (const { mend } of obstacles) await mend()
      await ensureSamples()
      // Messages that were waiting go first, so that they keep out of the story.
      await devnet.settle()
      await scenario.play(stage)
    })
    update({ state: 'done' })
  } catch (error) {
    update({ state: 'failed', error })
  }
}
