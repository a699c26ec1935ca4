import * as v from 'valibot'
import { type Hash, pad, toEventSelector } from 'viem'
import { min } from '../../../sdk/utils/bigints.ts'
import type { ExecutedBlock } from '../../chain/blocks/block.ts'
import { BlockBuilder } from '../../chain/blocks/builder.ts'
import type { Header } from '../../chain/blocks/header.ts'
import type { Log } from '../../chain/blocks/receipt.ts'
import { toHex, toWord } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { LimitError } from '../../chain/errors.ts'
import type { Execution, Frame } from '../../chain/evm/execution.ts'
import { limits } from '../../chain/limits.ts'
import { applyEdits } from '../../chain/state/edits.ts'
import { environmentAt, overrideHeader } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { formatBlock, formatLog, type JsonObject, toJson } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { failureOf, toCall } from '../requests.ts'
import * as schemas from '../schemas.ts'
import { impersonateCall } from '../wallet.ts'

const { fields, flag, list, maybe } = schemas

const blockPlan = fields({
  blockOverrides: maybe(schemas.blockOverrides),
  stateOverrides: v.nullish(schemas.stateOverrides, {}),
  calls: v.nullish(list(schemas.transactionRequest), []),
})

const options = fields({
  blockStateCalls: v.pipe(list(blockPlan), v.maxLength(256, 'expected at most 256 blocks')),
  traceTransfers: maybe(flag),
  validation: maybe(flag),
  returnFullTransactions: maybe(flag),
})

type Options = v.InferOutput<typeof options>

/** As on geth. */
const secondsPerBlock = 12n

/** `eth_simulateV1`: blocks of calls, each on the state that the one before it left. */
export function simulateMethods(context: RpcContext): RpcMethods {
  return {
    eth_simulateV1: method({ options, block: schemas.atBlock }, ({ options, block }) =>
      simulateBlocks(context, options, block === 'pending' ? 'latest' : block),
    ),
  }
}

async function simulateBlocks(
  context: RpcContext,
  options: Options,
  id: schemas.BlockId,
): Promise<JsonObject[]> {
  const { chain } = context
  const base = await environmentAt(chain, id)
  const { state } = base
  const hashes = new Map<bigint, Hash>()
  const blockHash = async (number: bigint): Promise<Hash> =>
    hashes.get(number) ?? base.blockHash(number)

  const results: JsonObject[] = []
  const pacer = chain.engine.pacer()
  let parent = { ...base.header, timestamp: base.header.timestamp - secondsPerBlock }
  let gasLeft: bigint = limits.callGas
  for (const { blockOverrides, stateOverrides, calls } of options.blockStateCalls) {
    const draft = headerAfter(chain, parent, await blockHash(parent.number), options)
    const header = overrideHeader(draft, blockOverrides)
    const builder = await BlockBuilder.begin(
      chain.engine,
      { state, header, blockHash },
      stateOverrides,
    )

    const executions: Execution[] = []
    let room = header.gasLimit
    for (const request of calls) {
      const call = toCall(chain, request)
      if (!options.validation) await applyEdits(state, [{ address: call.from, nonce: call.nonce }])
      const nonce = call.nonce ?? (await state.account(call.from)).nonce
      const gas = call.gas ?? min(room, chain.engine.transactionGasCap ?? room)
      const transaction = impersonateCall(context, { ...call, nonce, gas })
      const execution = await builder.add(transaction, { trace: options.traceTransfers })
      executions.push(execution)
      room -= execution.gasUsed
      gasLeft -= execution.gasUsed
      if (gasLeft < 0n)
        throw new LimitError(`The calls are over the limit of ${limits.callGas} gas.`)
      await pacer.pauseIfDue()
    }

    const { block } = await builder.seal()
    results.push({
      ...formatBlock(block, options.returnFullTransactions ?? false),
      calls: formatCalls(block, executions),
    })
    hashes.set(block.header.number, block.hash)
    parent = block.header
  }
  return results
}

function headerAfter(chain: Chain, parent: Header, parentHash: Hash, options: Options): Header {
  return {
    ...parent,
    ...chain.engine.feesAfter(parent),
    ...(!options.validation && { baseFeePerGas: 0n }),
    parentHash,
    number: parent.number + 1n,
    timestamp: parent.timestamp + secondsPerBlock,
  }
}

function formatCalls(block: ExecutedBlock, executions: readonly Execution[]): JsonObject[] {
  let index = 0
  return executions.map((execution, transactionIndex) => {
    const { trace, gasUsed, output } = execution
    const logs = trace ? logsWithTransfers(trace) : execution.logs
    const failure = execution.error ? failureOf({ ...execution, gas: gasUsed }) : undefined
    return toJson({
      gasUsed,
      status: failure ? 0 : 1,
      returnData: toHex(output),
      logs: logs.map((log) => formatLog({ log, block, transactionIndex, index: index++ })),
      error: failure && {
        code: failure.code,
        message: failure.message,
        data: failure.data ?? '0x',
      },
    })
  })
}

/** ERC-7528: coin that moves shows as a token's `Transfer` from this address. */
const coinAddress = '0xeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee'

function logsWithTransfers({ type, from, to, value, error, calls, logs }: Frame): Log[] {
  if (error) return []
  const found: Log[] = []
  if (to && value && type !== 'DELEGATECALL') {
    const topics = [toEventSelector('Transfer(address,address,uint256)'), pad(from), pad(to)]
    found.push({ address: coinAddress, topics, data: toWord(value) })
  }
  const steps = [
    ...logs.map(({ position, ...log }) => ({ position, logs: [log] })),
    ...calls.map((call, position) => ({ position, logs: logsWithTransfers(call) })),
  ]
  return found.concat(steps.sort((a, b) => a.position - b.position).flatMap((step) => step.logs))
}
