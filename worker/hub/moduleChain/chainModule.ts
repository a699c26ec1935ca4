import type { Address } from 'viem'
import type { IsmpModule, ModuleContext } from '../config.ts'

export type CallContext = ModuleContext & { caller: Address }

/**
 * A module of a parachain or a solochain. It keeps all that it knows in `storage`: its code also
 * runs in simulations, and a revert or a reload restores nothing else.
 */
export type ChainModule = IsmpModule & {
  /** Runs once, in the chain's first block. */
  genesis?(context: ModuleContext): Promise<void> | void
  /** What accounts reach with `callModule`. One that throws leaves no block. */
  calls?: Record<string, (args: never, context: CallContext) => Promise<unknown> | unknown>
  /** What anyone reaches with `queryModule`. Whatever they change is dropped. */
  queries?: Record<string, (args: never, context: ModuleContext) => unknown>
}

/** Module code by name. */
export type ChainModules = Readonly<Record<string, ChainModule>>
