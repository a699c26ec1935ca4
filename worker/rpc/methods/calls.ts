import * as v from 'valibot'
import { toHex, toQuantity } from '../../chain/bytes.ts'
import type { Environment } from '../../chain/evm/execution.ts'
import { simulate } from '../../chain/simulation.ts'
import { transactionTypes } from '../../chain/transaction.ts'
import { environmentAt } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { toJson } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { applyOverrides, callOverrides, type Overrides } from '../overrides.ts'
import { estimate, failureOf, toCall } from '../requests.ts'
import { atBlock, type BlockId, blockId } from '../schemas.ts'
import { transactionRequest } from '../transactionRequest.ts'

const callParameters = { transaction: transactionRequest, block: atBlock, ...callOverrides }
const estimateParameters = { ...callParameters, block: v.optional(blockId, 'pending') }

/** Runs that change nothing: calls, estimates and access lists. */
export function callMethods(context: RpcContext): RpcMethods {
  const { chain } = context
  const { engine } = chain
  const prepare = async (args: Overrides & { block: BlockId }): Promise<Environment> =>
    applyOverrides(engine, await environmentAt(chain, args.block), args)

  return {
    eth_call: method(callParameters, async (args) => {
      const run = await simulate(engine, toCall(chain, args.transaction), await prepare(args))
      context.log(run.consoleCalls)
      if (run.error) throw failureOf(run)
      return toHex(run.output)
    }),

    eth_estimateGas: method(estimateParameters, async (args) =>
      toQuantity(await estimate(context, toCall(chain, args.transaction), await prepare(args))),
    ),

    eth_createAccessList: method(estimateParameters, async (args) => {
      const environment = await prepare(args)
      const given = toCall(chain, args.transaction)
      const call = { ...given, type: Math.max(given.type, transactionTypes.eip2930) }
      const { accessList = [] } = await simulate(engine, call, environment, { listAccesses: true })
      const { gasUsed, error } = await simulate(engine, { ...call, accessList }, environment)
      return toJson({ accessList, gasUsed, error })
    }),
  }
}
