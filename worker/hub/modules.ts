import type { Address, Hex } from 'viem'
import { moduleStorageKey } from '../../sdk/ismp/moduleChain/keys.ts'
import type { IsmpPacket } from '../../sdk/ismp/types.ts'
import { toWire } from '../../sdk/ismp/wire.ts'
import { parseParameter } from '../rpc/handler.ts'
import { StorageError } from '../store/errors.ts'
import { balanceOf, transfer } from './balances.ts'
import type { IsmpModule, ModuleContext } from './config.ts'
import { createDispatcher } from './dispatcher.ts'
import { announce } from './ledger.ts'
import * as schemas from './schemas.ts'
import type { State } from './state.ts'

/** What a module may do to `state`. It is checked, since a module's code may have no types. */
export function createContext(state: State, id: Address, caller?: Address): ModuleContext {
  const keyOf = (key: Hex): Hex =>
    moduleStorageKey({ module: id, key: parseParameter('key', schemas.bytes, key) })
  const account = (input: Address): Address => parseParameter('account', schemas.address, input)
  return {
    id,
    stateMachine: state.config.stateMachine,
    now: state.now,
    storage: {
      get: async (key) => state.get(keyOf(key)),
      set: async (key, value) =>
        state.set(keyOf(key), parseParameter('value', schemas.bytes, value)),
    },
    balances: {
      get: async (owner) => balanceOf(state, account(owner)),
      transfer: async (from, to, amount) =>
        transfer(
          state,
          account(from),
          account(to),
          parseParameter('amount', schemas.amount, toWire(amount)),
        ),
    },
    dispatcher: createDispatcher(state, id, caller),
  }
}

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
    await state.atomically(() => work(module, createContext(state, moduleId)))
  } catch (error) {
    if (error instanceof StorageError) throw error
    announce(state, packet, 'Failed', {
      error: error instanceof Error ? error.message : String(error),
    })
  }
}
