import { formatEther, type Hash, stringToBytes, zeroHash } from 'viem'
import { type Block, bodyRoots } from '../chain/blocks/block.ts'
import { BlockBuilder } from '../chain/blocks/builder.ts'
import { type Header, hashHeader } from '../chain/blocks/header.ts'
import { hashOf, toBytes } from '../chain/bytes.ts'
import type { Chain } from '../chain/chain.ts'
import { State } from '../chain/state/state.ts'
import { StateStore } from '../chain/state/stateStore.ts'
import type { Transaction } from '../chain/transaction.ts'
import type { Store } from '../store/store.ts'
import type { Accounts } from './accounts.ts'
import { ScenarioError } from './errors.ts'
import { assertWithin } from './limits.ts'
import type { Fault, Step } from './parse.ts'

type Transfer = Extract<Step, { verb: 'transfer' }>

/** `honest` is the header that the block would have without its fault. */
type Built = { block: Block; honest: Header }

type Plan = { name: string; parent?: Plan; transfers: Transfer[]; fault?: Fault; built?: Built }

/** Half the block gas limit, past which the base fee would rise above zero. */
const mostTransfers = 700

/**
 * Makes a scenario's blocks, apart from the chain that they are sent to. A block is built when it
 * or a descendant is first sent, and until then it can be given transfers and a fault.
 */
export class Workshop {
  readonly #chain: Chain
  readonly #store: Store
  readonly #states: StateStore
  readonly #accounts: Accounts
  readonly #plans = new Map<string, Plan>()
  readonly #names = new Map<Hash, string>()
  #transferCount = 0

  /** `chain` is a twin of the scenario's, at its genesis, and is stored in `store`. */
  constructor(chain: Chain, store: Store, accounts: Accounts) {
    this.#chain = chain
    this.#store = store
    this.#states = new StateStore(store)
    this.#accounts = accounts
    const built = { block: chain.head, honest: chain.head.header }
    this.#plans.set('g0', { name: 'g0', transfers: [], built })
    this.#names.set(chain.head.hash, 'g0')
  }

  addChain(line: number, parentName: string, names: readonly string[]): void {
    let parent = this.#plan(line, parentName)
    for (const name of names) {
      const plan = this.#plans.get(name) ?? { name, parent, transfers: [] }
      if (plan.parent !== parent) {
        const place = plan.parent ? `a child of ${plan.parent.name}` : 'the genesis'
        throw new ScenarioError(line, `${name} is already ${place}.`)
      }
      this.#plans.set(name, plan)
      // Without the genesis.
      assertWithin(line, 'blocks', this.#plans.size - 1)
      parent = plan
    }
  }

  addTransfer(transfer: Transfer): void {
    const { line, block } = transfer
    assertWithin(line, 'transfers', ++this.#transferCount)
    if (this.#openPlan(line, block).transfers.push(transfer) > mostTransfers)
      throw new ScenarioError(line, `A block holds at most ${mostTransfers} transfers.`)
  }

  addFault(line: number, name: string, fault: Fault): void {
    this.#openPlan(line, name).fault = fault
  }

  /** Every block, parents first. One that has not been built has no hash. */
  list(): { name: string; parent: string | undefined; hash: Hash | undefined }[] {
    return [...this.#plans.values()].map(({ name, parent, built }) => ({
      name,
      parent: parent?.name,
      hash: built?.block.hash,
    }))
  }

  nameOf(hash: Hash): string | undefined {
    return this.#names.get(hash)
  }

  assertKnown(line: number, name: string): void {
    this.#plan(line, name)
  }

  async build(line: number, name: string): Promise<Block> {
    const unbuilt: Plan[] = []
    let plan = this.#plan(line, name)
    for (; !plan.built; plan = plan.parent ?? plan) unbuilt.push(plan)

    let { built } = plan
    for (const next of unbuilt.reverse()) {
      built = await this.#build(next, built)
      next.built = built
      this.#names.set(built.block.hash, next.name)
    }
    return built.block
  }

  #plan(line: number, name: string): Plan {
    const plan = this.#plans.get(name)
    if (!plan) throw new ScenarioError(line, `There is no block ${name}. Make it with "chain".`)
    return plan
  }

  #openPlan(line: number, name: string): Plan {
    const plan = this.#plan(line, name)
    if (!plan.built) return plan
    const why = plan.parent ? 'it or a descendant has been sent' : 'it is the genesis'
    throw new ScenarioError(line, `${name} cannot change: ${why}.`)
  }

  async #build({ name, transfers, fault }: Plan, parent: Built): Promise<Built> {
    const state = new State(this.#states, parent.honest.stateRoot)
    const header = {
      ...parent.honest,
      parentHash: parent.block.hash,
      number: parent.honest.number + 1n,
      timestamp: parent.honest.timestamp + 1n,
      // Tells siblings apart.
      extraData: hashOf(stringToBytes(name)),
    }
    const environment = { state, header, blockHash: async () => zeroHash }
    const builder = await BlockBuilder.begin(this.#chain.engine, environment)
    for (const { line, from, to, amount } of transfers) {
      const { balance } = await state.account(this.#accounts.address(from))
      if (amount > balance)
        throw new ScenarioError(line, `${from} has only ${formatEther(balance)} in ${name}.`)
      await builder.add(await this.#sign(state, from, to, amount))
    }
    const { block, batch } = await builder.seal()
    await this.#store.write(batch)
    return { block: fault ? await this.#spoil(block, fault, state) : block, honest: block.header }
  }

  async #spoil(block: Block, fault: Fault, state: State): Promise<Block> {
    const transactions = [...block.transactions]
    if (fault === 'overdraft') transactions.push(await this.#sign(state, 'no coin', 'g0', 1n))
    const header = {
      ...block.header,
      ...(await bodyRoots({ ...block, transactions })),
      ...(fault === 'root' && { stateRoot: block.hash }),
      ...(fault === 'gas' && { gasUsed: block.header.gasUsed + 1n }),
      ...(fault === 'time' && { timestamp: 0n }),
    }
    return { ...block, header, transactions, hash: hashHeader(header) }
  }

  async #sign(state: State, from: string, to: string, value: bigint): Promise<Transaction> {
    const { config, engine } = this.#chain
    const sender = this.#accounts.address(from)
    const raw = await this.#accounts.signer(from).signTransaction({
      type: 'eip1559',
      chainId: config.id,
      nonce: Number((await state.account(sender)).nonce),
      to: this.#accounts.address(to),
      gas: 21_000n,
      value,
    })
    return engine.decodeTransaction(toBytes(raw), { from: sender })
  }
}
