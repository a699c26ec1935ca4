import * as v from 'valibot'
import { AnswerSize } from '../../chain/answerSize.ts'
import type { Block } from '../../chain/blocks/block.ts'
import { replay } from '../../chain/blocks/verify.ts'
import { toHex } from '../../chain/bytes.ts'
import { type Environment, type Frame, reverted } from '../../chain/evm/execution.ts'
import { simulate } from '../../chain/simulation.ts'
import { environmentAt, requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { RpcError, rpcErrorCodes } from '../errors.ts'
import { type JsonObject, toJson } from '../formatters.ts'
import { invalidParameter, method, type RpcMethod, type RpcMethods } from '../handler.ts'
import { applyOverrides, callOverrides } from '../overrides.ts'
import { revertReason, toCall } from '../requests.ts'
import {
  atBlock,
  type BlockId,
  blockHash,
  blockNumber,
  fields,
  flag,
  hash,
  index,
  maybe,
} from '../schemas.ts'
import { transactionRequest } from '../transactionRequest.ts'

const tracerConfig = fields({ onlyTopCall: maybe(flag), withLog: maybe(flag) })

const tracerFields = {
  tracer: v.pipe(
    v.optional(v.string(), 'structLogger'),
    v.value('callTracer', 'only { "tracer": "callTracer" } is supported'),
  ),
  tracerConfig: v.optional(tracerConfig, {}),
}

/** Settings of the opcode tracer, and of how long geth may take. anvil's call tracer heeds none. */
const inert = [
  ...['enableMemory', 'disableMemory', 'enableReturnData', 'disableReturnData'],
  ...['disableStack', 'disableStorage', 'debug', 'limit', 'timeout', 'reexec'],
]

const options = v.optional(fields(tracerFields, { inert }), {})
const callOptions = v.optional(
  fields({ ...tracerFields, ...callOverrides, txIndex: maybe(index) }, { inert }),
  {},
)

type TracerConfig = v.InferOutput<typeof tracerConfig>

/** Trees of calls, in the form of geth's `callTracer`. */
export function traceMethods({ chain }: RpcContext): RpcMethods {
  const { engine, history } = chain

  const before = async (block: Block, txIndex: number): Promise<Environment> => {
    if (txIndex >= block.transactions.length)
      throw invalidParameter('options.txIndex', 'the block has no such transaction')
    return (await replay(engine, history.archive, block, txIndex)).environment
  }

  const traceBlock = (id: v.GenericSchema<unknown, BlockId>): RpcMethod =>
    method({ block: id, options }, async (args) => {
      const block = await requireBlock(chain, args.block)
      if (block.transactions.length === 0) return []
      const builder = await replay(engine, history.archive, block, 0)
      const size = new AnswerSize('Trace one transaction at a time.')
      const traces: JsonObject[] = []
      for (const transaction of block.transactions) {
        const { trace } = await builder.add(transaction, { trace: true })
        const result = trace && formatFrame(trace, args.options.tracerConfig)
        traces.push(size.add({ txHash: transaction.hash, result }))
      }
      return traces
    })

  return {
    debug_traceCall: method(
      { transaction: transactionRequest, block: atBlock, options: callOptions },
      async ({ transaction, block, options }) => {
        const base =
          options.txIndex === undefined
            ? await environmentAt(chain, block)
            : await before(await requireBlock(chain, block), options.txIndex)
        const environment = await applyOverrides(engine, base, options)
        const run = await simulate(engine, toCall(chain, transaction), environment, { trace: true })
        return run.trace && formatFrame(run.trace, options.tracerConfig)
      },
    ),

    debug_traceTransaction: method({ hash, options }, async ({ hash, options }) => {
      const inclusion = (await history.inclusionOf(hash)) ?? (await history.sideInclusionOf(hash))
      if (!inclusion)
        throw new RpcError(rpcErrorCodes.invalidInput, `No mined transaction has the hash ${hash}.`)
      const builder = await replay(engine, history.archive, inclusion.block, inclusion.index)
      const { trace } = await builder.add(inclusion.transaction, { trace: true })
      return trace && formatFrame(trace, options.tracerConfig)
    }),

    debug_traceBlockByNumber: traceBlock(blockNumber),
    debug_traceBlockByHash: traceBlock(blockHash),
  }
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
