import type { Hash } from 'viem'
import { min } from '../../../sdk/utils/bigints.ts'
import { AnswerSize } from '../../chain/answerSize.ts'
import type { Block } from '../../chain/blocks/block.ts'
import { BlockBuilder } from '../../chain/blocks/builder.ts'
import { blankHeader } from '../../chain/blocks/header.ts'
import type { Log } from '../../chain/blocks/receipt.ts'
import { toHex } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { InvalidTransactionError } from '../../chain/errors.ts'
import { type Environment, type Execution, reverted } from '../../chain/evm/execution.ts'
import { limits } from '../../chain/limits.ts'
import { withoutBaseFee } from '../../chain/simulation.ts'
import { State } from '../../chain/state/state.ts'
import type { StateStore } from '../../chain/state/stateStore.ts'
import { checkCall } from '../../chain/validity.ts'
import type { Batch } from '../../store/store.ts'
import { simulationErrorCodes as codes, RpcError, rpcErrorCodes } from '../errors.ts'
import { formatBlock, formatLog, type JsonObject, toJson } from '../formatters.ts'
import { applyOverrides } from '../overrides.ts'
import { failureOf, toCall } from '../requests.ts'
import type { TransactionRequest } from '../transactionRequest.ts'
import type { BlockPlan, SimulationOptions } from './plan.ts'
import { logsWithTransfers } from './transfers.ts'

/** By the words that a refusal starts with. */
const refusalCodes = [
  ['max fee per gas less than', codes.baseFeeTooLow],
  ['intrinsic gas too low', codes.intrinsicGas],
  ['insufficient funds', codes.insufficientFunds],
  ['the initcode size', codes.initCodeSize],
] as const

/** Without validation, geth lets it wrap around to 0. */
const lastNonce = 2n ** 64n - 1n

type Outcome = { result: JsonObject; logs: readonly Log[] }

/** Runs blocks of calls, each on the state that the one before it left, and stores nothing. */
export class Simulator {
  readonly #chain: Chain
  readonly #options: SimulationOptions
  readonly #base: Environment
  readonly #hashes = new Map<bigint, Hash>()
  readonly #unstored: Batch = new Map()
  readonly #size = new AnswerSize('Simulate fewer calls.')
  #states: StateStore | undefined
  #parent: Block
  #gasLeft: bigint = limits.callGas

  /** `base` has the state after `parent`. */
  constructor(chain: Chain, options: SimulationOptions, parent: Block, base: Environment) {
    this.#chain = chain
    this.#options = options
    this.#parent = parent
    this.#base = base
  }

  async runBlock(plan: BlockPlan): Promise<JsonObject> {
    const { engine, history } = this.#chain
    const environment = await applyOverrides(engine, this.#nextEnvironment(), plan)
    const builder = await BlockBuilder.begin(engine, environment)
    const outcomes: Outcome[] = []
    for (const request of plan.calls)
      outcomes.push(this.#size.add(outcomeOf(await this.#runCall(builder, request).catch(recode))))

    const { block, batch } = await builder.seal(plan.blockOverrides.withdrawals)
    for (const [key, value] of batch) this.#unstored.set(key, value)
    this.#states ??= history.archive.states.beneath(this.#unstored)
    this.#parent = block

    let index = 0
    return {
      ...formatBlock(block, this.#options.returnFullTransactions ?? false),
      calls: outcomes.map(({ result, logs }, transactionIndex) => ({
        ...result,
        logs: logs.map((log) => formatLog({ log, block, transactionIndex, index: index++ })),
      })),
    }
  }

  #nextEnvironment(): Environment {
    const { hash, header: parent } = this.#parent
    this.#hashes.set(parent.number, hash)
    return {
      state: this.#states ? new State(this.#states, parent.stateRoot) : this.#base.state,
      header: {
        ...blankHeader,
        ...this.#chain.engine.feesAfter(parent),
        ...(!this.#options.validation && { baseFeePerGas: 0n }),
        parentHash: hash,
        miner: parent.miner,
        gasLimit: parent.gasLimit,
      },
      blockHash: async (number) => this.#hashes.get(number) ?? this.#base.blockHash(number),
    }
  }

  /** As on geth, any address may send, and Osaka's cap on a transaction does not hold. */
  async #runCall(builder: BlockBuilder, request: TransactionRequest): Promise<Execution> {
    const { engine } = this.#chain
    const { validation, traceTransfers } = this.#options
    const { environment, gasLeft: room } = builder
    const open = toCall(this.#chain, request)
    const { nonce: due } = await environment.state.account(open.from)
    const { nonce = due, gas = room } = open
    if (gas > room)
      throw new RpcError(
        codes.blockGasLimit,
        `block gas limit reached: ${room} is left, not ${gas}`,
      )
    if (validation && nonce !== due) {
      const [code, way] = nonce < due ? [codes.nonceTooLow, 'low'] : [codes.nonceTooHigh, 'high']
      throw new RpcError(
        code,
        `nonce too ${way}: the next nonce of ${open.from} is ${due}, not ${nonce}`,
      )
    }
    if (validation && nonce === lastNonce)
      throw new RpcError(
        rpcErrorCodes.internal,
        `nonce has max value: ${open.from} can send no more`,
      )

    const call = { ...open, nonce, gas: min(gas, this.#gasLeft) }
    if (call.gas < gas && call.gas < engine.minimumGas(call))
      throw new RpcError(
        codes.limitExceeded,
        `The calls are over the limit of ${limits.callGas} gas.`,
      )
    const waiveBaseFee = !validation && call.maxFeePerGas === 0n
    await checkCall(engine, call, waiveBaseFee ? withoutBaseFee(environment) : environment)
    const options = { waiveBaseFee, trace: traceTransfers }
    const execution = await builder.include(engine.unsignedTransaction(call), options)
    if (due === lastNonce) await environment.state.update(open.from, { nonce: 0n })
    this.#gasLeft -= execution.gasUsed
    return execution
  }
}

function outcomeOf(execution: Execution): Outcome {
  const { trace, gasUsed, peakGas, output, error } = execution
  const result = toJson({
    gasUsed,
    maxUsedGas: peakGas,
    status: error ? 0 : 1,
    returnData: error ? '0x' : toHex(output),
    error: error && describeFailure(execution),
  })
  return { result, logs: trace ? logsWithTransfers(trace) : execution.logs }
}

function describeFailure(execution: Execution): JsonObject {
  if (execution.error !== reverted) return { code: codes.halted, message: execution.error }
  const { code, message, data } = failureOf({ ...execution, gas: execution.gasUsed })
  return { code, message, data }
}

function recode(error: unknown): never {
  if (!(error instanceof InvalidTransactionError)) throw error
  const [, code] = refusalCodes.find(([words]) => error.message.startsWith(words)) ?? []
  throw new RpcError(code ?? rpcErrorCodes.invalidParams, error.message)
}
