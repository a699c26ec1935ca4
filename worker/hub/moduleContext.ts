import type { Address, Hex } from 'viem'
import { moduleStorageKey } from '../../sdk/ismp/moduleChain/keys.ts'
import { toWire } from '../../sdk/ismp/wire.ts'
import { parseParameter } from '../rpc/handler.ts'
import { SerialQueue } from '../utils/serialQueue.ts'
import { balanceOf, transfer } from './balances.ts'
import type { ModuleContext } from './config.ts'
import { createDispatcher } from './dispatcher.ts'
import * as schemas from './schemas.ts'
import type { State } from './state.ts'

type Operation<args extends unknown[], result> = (...args: args) => Promise<result>
type Guard = <args extends unknown[], result>(
  operation: Operation<args, result>,
) => Operation<args, result>

/** The module that runs, and the account that called it, if one did. */
type Parties = { id: Address; caller?: Address | undefined }

/** Arguments are checked, since a module's code may have no types. */
function createContext(state: State, { id, caller }: Parties, guard: Guard): ModuleContext {
  const keyOf = (key: Hex): Hex =>
    moduleStorageKey({ module: id, key: parseParameter('key', schemas.bytes, key) })
  const account = (input: Address): Address => parseParameter('account', schemas.address, input)
  const dispatcher = createDispatcher(state, id, caller)
  return {
    id,
    stateMachine: state.config.stateMachine,
    now: state.now,
    storage: {
      get: guard((key) => state.get(keyOf(key))),
      set: guard((key, value) =>
        state.set(keyOf(key), parseParameter('value', schemas.bytes, value)),
      ),
    },
    balances: {
      get: guard((owner) => balanceOf(state, account(owner))),
      transfer: guard((from, to, amount) =>
        transfer(
          state,
          account(from),
          account(to),
          parseParameter('amount', schemas.amount, toWire(amount)),
        ),
      ),
    },
    dispatcher: {
      dispatchPost: guard(dispatcher.dispatchPost),
      dispatchGet: guard(dispatcher.dispatchGet),
      dispatchPostResponse: guard(dispatcher.dispatchPostResponse),
    },
  }
}

/**
 * Lends `state` to a module's code until that returns. Its operations run one at a time, and each
 * whole or not at all, so that `Promise.all` loses no write and a caught error leaves no trace.
 */
export async function withContext<result>(
  state: State,
  parties: Parties,
  work: (context: ModuleContext) => Promise<result> | result,
): Promise<result> {
  const queue = new SerialQueue()
  let unfinished = 0
  let hasReturned = false
  const guard: Guard =
    (operation) =>
    (...args) => {
      if (hasReturned)
        return Promise.reject(new Error('A module used its context after it returned.'))
      unfinished++
      return queue.run(() => state.atomically(() => operation(...args)).finally(() => unfinished--))
    }

  try {
    const result = await work(createContext(state, parties, guard))
    if (unfinished > 0)
      throw new Error('The module must await each use of storage, balances and dispatcher.')
    return result
  } finally {
    hasReturned = true
    await queue.drain()
  }
}
