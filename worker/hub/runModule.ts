import type { Hex } from 'viem'
import type { IsmpPacket } from '../../sdk/ismp/types.ts'
import { StorageError } from '../store/errors.ts'
import type { IsmpModule, ModuleContext } from './config.ts'
import { announce } from './ledger.ts'
import { withContext } from './moduleContext.ts'
import type { State } from './state.ts'

/**
 * Runs `work` for a packet with one of this chain's modules. If it fails, only an event remains.
 * An id with no module is an account, which has no callbacks.
 */
export async function runModule(
  state: State,
  packet: IsmpPacket,
  moduleId: Hex,
  work: (module: IsmpModule, context: ModuleContext) => Promise<void>,
): Promise<void> {
  try {
    const module = state.config.router(moduleId) ?? {}
    await state.atomically(() =>
      withContext(state, { id: moduleId }, (context) => work(module, context)),
    )
  } catch (error) {
    if (error instanceof StorageError) throw error
    announce(state, packet, 'Failed', {
      error: error instanceof Error ? error.message : String(error),
    })
  }
}
