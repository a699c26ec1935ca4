import { getActivePrecompiles } from '@ethereumjs/evm'
import { getMinimumGasLimit, type TypedTransaction } from '@ethereumjs/tx'
import type { Address } from 'viem'
import type { Header } from '../blocks/header.ts'
import { hashOf } from '../bytes.ts'
import type { ChainConfig } from '../config.ts'
import { Interruptions, Pacer } from '../pacer.ts'
import type { Call, Sender, Transaction } from '../transaction.ts'
import { FixedCommon } from './common.ts'
import { decodeTransaction, toLibraryBlock, toLibraryTransaction } from './convert.ts'
import type { Environment, Execution, Result, RunOptions, SystemCall } from './execution.ts'
import { Machine } from './machine.ts'

type Fees = Pick<Header, 'baseFeePerGas' | 'excessBlobGas'>

const idleMachines = 4

/** A hardfork's rules and its EVM. Nothing outside this folder knows that they are ethereumjs's. */
export class Engine {
  readonly interruptions = new Interruptions()
  readonly #common: FixedCommon
  readonly #precompiles: ReadonlyMap<string, unknown>
  readonly #idle: Machine[] = []
  readonly #converted = new WeakMap<Call, TypedTransaction>()
  readonly #fees = new WeakMap<Header, Fees>()

  constructor({ id, hardfork }: Pick<ChainConfig, 'id' | 'hardfork'>) {
    this.#common = new FixedCommon(id, hardfork)
    this.#precompiles = getActivePrecompiles(this.#common)
  }

  /** For one piece of the chain's work, in the EVM or around it. */
  pacer(): Pacer {
    return new Pacer(this.interruptions)
  }

  hasEip(eip: number): boolean {
    return this.#common.isActivatedEIP(eip)
  }

  /** The most gas that one transaction may have, where the hardfork says. */
  get transactionGasCap(): bigint | undefined {
    return this.hasEip(7825) ? this.#common.param('maxTransactionGasLimit') : undefined
  }

  get maxBlockBytes(): number {
    return this.hasEip(7934) ? Number(this.#common.param('maxRlpBlockSize')) : Infinity
  }

  get maxBlobGasPerBlock(): bigint {
    return this.#common.getBlobGasSchedule().maxBlobGasPerBlock
  }

  feesAfter(parent: Header): Fees {
    const known = this.#fees.get(parent)
    if (known) return known
    const { header } = toLibraryBlock(parent, this.#common)
    const fees = {
      baseFeePerGas: header.calcNextBaseFee(),
      excessBlobGas: header.calcNextExcessBlobGas(this.#common),
    }
    this.#fees.set(parent, fees)
    return fees
  }

  blobBaseFee(header: Header): bigint {
    return toLibraryBlock(header, this.#common).header.getBlobGasPrice()
  }

  /** Checks the transaction's form and chain id. Recovers its sender, unless that is given. */
  decodeTransaction(raw: Uint8Array, sender?: Sender): Transaction {
    return decodeTransaction(raw, this.#common, sender)
  }

  /** The call as a transaction whose signature is all zeros. It is for simulated blocks. */
  unsignedTransaction(call: Call): Transaction {
    const raw = this.#convert(call).serialize()
    const signature = { v: 0n, r: 0n, s: 0n }
    return { ...call, raw, hash: hashOf(raw), chainId: this.#common.chainId(), signature }
  }

  isPrecompile(address: Address): boolean {
    return this.#precompiles.has(address.slice(2))
  }

  /** Intrinsic gas, or the calldata floor if that is higher. */
  minimumGas(call: Call): bigint {
    return getMinimumGasLimit(this.#convert(call))
  }

  /** Runs a call that `checkCall` has passed. Its nonce is not looked at. */
  run(call: Call, environment: Environment, options: RunOptions = {}): Promise<Execution> {
    const transaction = this.#convert(call)
    return this.#borrow(environment, (machine) => machine.run(transaction, environment, options))
  }

  runSystemCall(call: SystemCall, environment: Environment): Promise<Result> {
    return this.#borrow(environment, (machine) => machine.runSystemCall(call, environment))
  }

  async #borrow<result>(
    environment: Environment,
    use: (machine: Machine) => Promise<result>,
  ): Promise<result> {
    const machine = this.#idle.pop() ?? new Machine(this.#common, environment, () => this.pacer())
    const result = await use(machine)
    if (this.#idle.length < idleMachines) this.#idle.push(machine)
    return result
  }

  #convert(call: Call): TypedTransaction {
    const transaction = this.#converted.get(call) ?? toLibraryTransaction(call, this.#common)
    this.#converted.set(call, transaction)
    return transaction
  }
}
