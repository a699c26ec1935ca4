import type { Block } from '@ethereumjs/block'
import type { Common } from '@ethereumjs/common'
import {
  EVM,
  type EVMMockBlockchainInterface,
  type EVMResult,
  type EVMRunCallOpts,
  type Message,
  NobleBN254,
} from '@ethereumjs/evm'
import type { TypedTransaction } from '@ethereumjs/tx'
import type { Address as LibraryAddress } from '@ethereumjs/util'
import { runTx, VM } from '@ethereumjs/vm'
import { max } from '../../../sdk/utils/bigints.ts'
import { toBytes, toHex } from '../bytes.ts'
import { limits } from '../limits.ts'
import { Pacer } from '../pacer.ts'
import { toLibraryAddress, toLibraryBlock, withBlobBaseFee } from './convert.ts'
import type { Environment, Execution, Result, RunOptions, SystemCall } from './execution.ts'
import { consoleIsFull } from './execution.ts'
import { StateAdapter } from './stateAdapter.ts'
import { Stepper } from './stepper.ts'
import { resultOf, Tracer } from './tracer.ts'

/** "console.log" in ASCII: where Hardhat's and Foundry's Solidity libraries send their lines. */
const consoleAddress = toLibraryAddress('0x000000000000000000636f6e736f6c652e6c6f67')

/** What a line of `console.log` counts for beyond its calldata. */
const consoleLineBytes = 64

const systemCallGas = 30_000_000n

/** Shows the code its own `block`, which may differ from the one that the fees were checked on. */
class BlockBoundEvm extends EVM {
  block: Block | undefined
  pacer = new Pacer()

  precompileMoves: Environment['precompileMoves']

  /** As on geth, a move leaves the old address warm and the new one cold. */
  override getPrecompile(address: LibraryAddress): ReturnType<EVM['getPrecompile']> {
    if (!this.precompileMoves?.size) return super.getPrecompile(address)
    const here = toHex(address.bytes)
    const [origin] = [...this.precompileMoves].findLast(([, to]) => to === here) ?? []
    if (origin) return super.getPrecompile(origin)
    return this.precompileMoves.has(here) ? undefined : super.getPrecompile(address)
  }

  override async runCall(options: EVMRunCallOpts): Promise<EVMResult> {
    if (!options.message) return super.runCall({ ...options, block: this.block })
    await this.pacer.pauseIfDue()
    return super.runCall(options)
  }
}

/** One EVM. It runs one thing at a time, and is of no use once a run has thrown. */
export class Machine {
  readonly #common: Common
  readonly #adapter: StateAdapter
  readonly #evm: BlockBoundEvm
  readonly #vm: VM
  readonly #newPacer: () => Pacer
  #environment: Environment
  #tracer: Tracer | undefined

  constructor(common: Common, environment: Environment, newPacer: () => Pacer) {
    this.#common = common
    this.#newPacer = newPacer
    this.#environment = environment
    this.#adapter = new StateAdapter(environment.state)

    const blockchain: EVMMockBlockchainInterface = {
      getBlock: async (number) => {
        const hash = await this.#environment.blockHash(BigInt(number))
        return { hash: () => toBytes(hash) }
      },
      putBlock: async () => {},
      shallowCopy: () => blockchain,
    }
    const { customOpcodes } = new Stepper(common, {
      beforeEffect: (name, frame) => this.#tracer?.beforeEffect(name, frame),
      pauseIfDue: () => this.#evm.pacer.pauseIfDue(),
    })
    const parts = { common, blockchain, stateManager: this.#adapter }
    this.#evm = new BlockBoundEvm({ ...parts, bn254: new NobleBN254(), customOpcodes })
    this.#vm = new VM({ ...parts, evm: this.#evm })
    // The shared `Common` never changes its hardfork, and must not keep this machine alive.
    common.events.removeAllListeners()
  }

  async run(
    transaction: TypedTransaction,
    environment: Environment,
    options: RunOptions,
  ): Promise<Execution> {
    const block = this.#begin(environment)
    this.#adapter.begin(environment.state, transaction.getSenderAddress())
    const seen = this.#watch()
    const tracer = options.trace ? this.#trace() : undefined

    const { execResult, totalGasSpent, accessList } = await runTx(this.#vm, {
      tx: transaction,
      block: options.waiveBaseFee
        ? this.#blockOf({ ...environment, header: { ...environment.header, baseFeePerGas: 0n } })
        : block,
      reportAccessList: options.listAccesses,
      // Those who call us have checked these, or mean to waive them.
      skipNonce: true,
      skipBlockGasLimitValidation: true,
      skipHardForkValidation: true,
    })
    return {
      ...resultOf(execResult),
      ...seen,
      gasUsed: totalGasSpent,
      peakGas: max(totalGasSpent, transaction.getIntrinsicGas() + execResult.executionGasUsed),
      logs: (execResult.logs ?? []).map(([address, topics, data]) => ({
        address: toHex(address),
        topics: topics.map(toHex),
        data: toHex(data),
      })),
      trace: tracer?.root && { ...tracer.root, gas: transaction.gasLimit, gasUsed: totalGasSpent },
      accessList,
    }
  }

  async runSystemCall({ from, to, data, code }: SystemCall, where: Environment): Promise<Result> {
    this.#begin(where)
    this.#adapter.begin(where.state)
    const { execResult } = await this.#evm.runCall({
      caller: toLibraryAddress(from),
      to: toLibraryAddress(to),
      data: toBytes(data ?? '0x'),
      code: code && toBytes(code),
      gasLimit: systemCallGas,
      skipNonceIncrement: true,
    })
    await this.#evm.journal.cleanup()
    return resultOf(execResult)
  }

  #begin(environment: Environment): Block {
    this.#environment = environment
    this.#evm.pacer = this.#newPacer()
    this.#tracer = undefined
    this.#evm.events.removeAllListeners()
    // The library clears it on most ways out of a transaction, not on all.
    this.#evm.transientStorage.clear()
    this.#evm.precompileMoves = environment.precompileMoves
    this.#evm.block = this.#blockOf(environment)
    return this.#evm.block
  }

  #blockOf({ header, blobBaseFee }: Environment): Block {
    return withBlobBaseFee(toLibraryBlock(header, this.#common), blobBaseFee)
  }

  #watch(): Pick<Execution, 'innerCalls' | 'failedInnerCalls' | 'consoleCalls'> {
    const seen = { innerCalls: 0, failedInnerCalls: 0, consoleCalls: [] as Uint8Array[] }
    let depth = 0
    let consoleBytes = 0
    this.#evm.events.on('beforeMessage', (message: Message) => {
      if (depth++ > 0) seen.innerCalls++
      if (!message.to?.equals(consoleAddress) || consoleBytes > limits.consoleBytes) return
      consoleBytes += consoleLineBytes + message.data.length
      seen.consoleCalls.push(
        consoleBytes > limits.consoleBytes ? consoleIsFull : message.data.slice(),
      )
    })
    this.#evm.events.on('afterMessage', ({ execResult }: EVMResult) => {
      if (--depth > 0 && execResult.exceptionError) seen.failedInnerCalls++
    })
    return seen
  }

  #trace(): Tracer {
    const tracer = new Tracer()
    this.#evm.events.on('beforeMessage', (message: Message) => tracer.enter(message))
    this.#evm.events.on('afterMessage', (result: EVMResult) => tracer.exit(result))
    this.#tracer = tracer
    return tracer
  }
}
