import * as v from 'valibot'
import { replay } from '../../chain/blocks/verify.ts'
import { toHex, toQuantity } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { type Environment, type Frame, reverted } from '../../chain/evm/execution.ts'
import { simulate } from '../../chain/simulation.ts'
import { applyEdits, type StateEdit } from '../../chain/state/edits.ts'
import { transactionTypes } from '../../chain/transaction.ts'
import { environmentAt, overrideHeader } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { RpcError, rpcErrorCodes } from '../errors.ts'
import { type JsonObject, toJson } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { estimate, failureOf, revertReason, toCall } from '../requests.ts'
import {
  atBlock,
  type BlockId,
  type BlockOverrides,
  blockId,
  blockOverrides,
  fields,
  flag,
  hash,
  maybe,
  stateOverrides,
  transactionRequest,
} from '../schemas.ts'

type Setting = {
  block: BlockId
  stateOverrides?: StateEdit[] | undefined
  blockOverrides?: BlockOverrides | undefined
}

const overrides = { stateOverrides: maybe(stateOverrides), blockOverrides: maybe(blockOverrides) }
const callParameters = { transaction: transactionRequest, block: atBlock, ...overrides }
const estimateParameters = { ...callParameters, block: v.optional(blockId, 'pending') }

const traceOptions = v.optional(
  fields({
    tracer: v.pipe(
      v.nullish(v.string(), 'structLogger'),
      v.value('callTracer', 'only { "tracer": "callTracer" } is supported'),
    ),
    tracerConfig: v.nullish(fields({ onlyTopCall: maybe(flag), withLog: maybe(flag) }), {}),
    ...overrides,
  }),
  {},
)

type TracerConfig = v.InferOutput<typeof traceOptions>['tracerConfig']

/** Runs that change nothing: calls, estimates, access lists and traces. */
export function callMethods(context: RpcContext): RpcMethods {
  const { chain } = context
  const { engine } = chain
  return {
    eth_call: method(callParameters, async (args) => {
      const run = await simulate(
        engine,
        toCall(chain, args.transaction),
        await prepare(chain, args),
      )
      context.log(run.consoleCalls)
      if (run.error) throw failureOf(run)
      return toHex(run.output)
    }),

    eth_estimateGas: method(estimateParameters, async (args) =>
      toQuantity(
        await estimate(context, toCall(chain, args.transaction), await prepare(chain, args)),
      ),
    ),

    eth_createAccessList: method(estimateParameters, async (args) => {
      const environment = await prepare(chain, args)
      const given = toCall(chain, args.transaction)
      const call = { ...given, type: Math.max(given.type, transactionTypes.eip2930) }
      const { accessList = [] } = await simulate(engine, call, environment, { listAccesses: true })
      const { gasUsed, error } = await simulate(engine, { ...call, accessList }, environment)
      return toJson({ accessList, gasUsed, error })
    }),

    debug_traceCall: method(
      { transaction: transactionRequest, block: atBlock, options: traceOptions },
      async ({ transaction, block, options }) => {
        const environment = await prepare(chain, { block, ...options })
        const run = await simulate(engine, toCall(chain, transaction), environment, { trace: true })
        return run.trace && formatFrame(run.trace, options.tracerConfig)
      },
    ),

    debug_traceTransaction: method({ hash, options: traceOptions }, async ({ hash, options }) => {
      const inclusion =
        (await chain.history.inclusionOf(hash)) ?? (await chain.history.sideInclusionOf(hash))
      if (!inclusion)
        throw new RpcError(rpcErrorCodes.invalidInput, `No mined transaction has the hash ${hash}.`)
      const builder = await replay(engine, chain.history.archive, inclusion.block, inclusion.index)
      const { trace } = await builder.add(inclusion.transaction, { trace: true })
      return trace && formatFrame(trace, options.tracerConfig)
    }),
  }
}

async function prepare(chain: Chain, setting: Setting): Promise<Environment> {
  const environment = await environmentAt(chain, setting.block)
  await applyEdits(environment.state, setting.stateOverrides ?? [])
  return { ...environment, header: overrideHeader(environment.header, setting.blockOverrides) }
}

function formatFrame(frame: Frame, config: TracerConfig): JsonObject {
  const { type, from, to, value, gas, gasUsed, error } = frame
  const output = frame.output.length > 0 ? toHex(frame.output) : undefined
  const calls = config.onlyTopCall ? [] : frame.calls.map((call) => formatFrame(call, config))
  const logs = config.withLog ? frame.logs.map(toJson) : []
  return toJson({
    ...{ type, from, to, value, gas, gasUsed, error, output },
    input: toHex(frame.input),
    revertReason: error === reverted && output ? revertReason(output) : undefined,
    calls: calls.length > 0 ? calls : undefined,
    logs: logs.length > 0 ? logs : undefined,
  })
}
