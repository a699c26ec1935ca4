import * as v from 'valibot'
import { numberToHex } from 'viem'
import { fromModuleData, toModuleData } from '../../../sdk/ismp/moduleChain/data.ts'
import { toModuleId } from '../../../sdk/ismp/moduleChain/keys.ts'
import { method, type RpcMethods } from '../../rpc/handler.ts'
import { balanceOf } from '../balances.ts'
import { perByteFeeOf } from '../dispatcher.ts'
import { RefusedError, refuseOnError } from '../errors.ts'
import { handleMessages } from '../handlers/handleMessages.ts'
import { withContext } from '../moduleContext.ts'
import type { IsmpRuntime } from '../runtime.ts'
import { address, batchOf, hubMessage } from '../schemas.ts'
import { openCall, type SignedCalls } from '../signedCalls.ts'
import type { ChainModules } from './chainModule.ts'

const target = { module: v.string(), name: v.string(), args: v.string() }

function pick<item>(
  items: Readonly<Record<string, item>> | undefined,
  name: string,
  what: string,
): item {
  const item = items && Object.hasOwn(items, name) ? items[name] : undefined
  if (item) return item
  const known = Object.keys(items ?? {}).join(', ') || 'none'
  throw new RefusedError(
    'UnknownCall',
    `there is no ${what} "${name.slice(0, 64)}", but only: ${known}`,
  )
}

export function moduleCalls(modules: ChainModules): SignedCalls {
  return {
    call_module: openCall(v.object(target), (state, { module, name, args }, caller) => {
      const call = pick(pick(modules, module, 'module').calls, name, 'call')
      return refuseOnError('ModuleFailed', () =>
        withContext(state, { id: toModuleId(module), caller }, (context) =>
          call(fromModuleData<never>(args), { ...context, caller }),
        ),
      )
    }),
  }
}

/** What a chain with modules serves beyond the hub's methods. */
export function moduleChainMethods(runtime: IsmpRuntime, modules: ChainModules): RpcMethods {
  return {
    module_query: method(target, ({ module, name, args }) => {
      const query = pick(pick(modules, module, 'module').queries, name, 'query')
      return refuseOnError('ModuleFailed', () =>
        withContext(runtime.state(), { id: toModuleId(module) }, async (context) =>
          toModuleData(await query(fromModuleData<never>(args), context)),
        ),
      )
    }),
    ismp_queryFees: method({}, async () => ({
      perByteFee: await perByteFeeOf(runtime.state()),
      handle: runtime.config.isHandleSigned ? 'signed' : 'unsigned',
    })),
    ismp_queryOutcome: method({ messages: batchOf(hubMessage) }, async ({ messages }) => {
      const state = runtime.state()
      await handleMessages(state, messages)
      return state.changes.events
    }),
    // With these two, viem's `getBlockNumber` and `getBalance` work.
    eth_blockNumber: method({}, () => numberToHex(runtime.head.header.height)),
    eth_getBalance: method(
      { address, block: v.optional(v.literal('latest')) },
      async ({ address }) => numberToHex(await balanceOf(runtime.state(), address)),
    ),
  }
}
