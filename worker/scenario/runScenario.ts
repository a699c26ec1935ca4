import { formatEther, type Hash, zeroAddress } from 'viem'
import { type Block, encodeBlock } from '../chain/blocks/block.ts'
import type { BlockStatus } from '../chain/blockTree.ts'
import { Chain } from '../chain/chain.ts'
import { Clock } from '../chain/clock.ts'
import type { Genesis } from '../chain/config.ts'
import { InvalidBlockError } from '../chain/errors.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import type { Store } from '../store/store.ts'
import { Accounts, startingBalance } from './accounts.ts'
import { ScenarioError } from './errors.ts'
import { assertWithin } from './limits.ts'
import { parseScenario, type Step } from './parse.ts'
import { Workshop } from './workshop.ts'

export type RunScenarioReturnType = {
  /** The name of the head at the end. */
  top: string
  /** The head's state root. */
  stateRoot: Hash
  /** How many assertions held. */
  assertions: number
  /** Every block, parents first, and what the chain made of it. */
  blocks: { name: string; parent: string | undefined; status: BlockStatus }[]
}

/** `work` counts the blocks and transfers that the chain has been sent, or has applied or undone. */
type Stage = { chain: Chain; workshop: Workshop; accounts: Accounts; work: number }

/**
 * Plays a fork scenario on a new chain in memory. Rejects with a `ScenarioError` that names the
 * line, if the scenario cannot be read or an assertion fails.
 *
 * @example await runScenario('chain g0 b1 b2\nsend b2 b1\ntop b2')
 */
export async function runScenario(source: string | Uint8Array): Promise<RunScenarioReturnType> {
  const steps = parseScenario(source)
  const accounts = new Accounts()
  const names = new Set<string>()
  for (const step of steps) {
    for (const name of accountsIn(step)) names.add(name)
    assertWithin(step.line, 'accounts', names.size)
  }
  const funds = [...names].map((name) => [accounts.address(name), { balance: startingBalance }])
  const genesis: Genesis = {
    timestamp: 1n,
    accounts: Object.fromEntries(funds),
    deployer: zeroAddress,
    contracts: [],
    calls: [],
    // Transfers cost nothing, so that balances are easy to predict.
    header: { baseFeePerGas: 0n },
  }
  const scratch = createMemoryStore()
  const workshop = new Workshop(await openChain(scratch, genesis), scratch, accounts)
  const chain = await openChain(createMemoryStore(), genesis)
  const stage = { chain, workshop, accounts, work: 0 }
  chain.committed.subscribe(({ added, removed }) => {
    for (const block of [...added, ...removed]) stage.work += sizeOf(block)
  })

  for (const step of steps) await play(stage, step)
  const blocks = workshop.list().map(async ({ hash, ...block }) => ({
    ...block,
    status: hash ? await chain.statusOf(hash) : 'unknown',
  }))
  return {
    blocks: await Promise.all(blocks),
    top: topOf(stage),
    stateRoot: chain.head.header.stateRoot,
    assertions: steps.filter(({ verb }) => ['top', 'balance', 'pool'].includes(verb)).length,
  }
}

function accountsIn(step: Step): string[] {
  if (step.verb === 'transfer') return [step.from, step.to]
  return step.verb === 'balance' ? [step.account] : []
}

async function openChain(store: Store, genesis: Genesis): Promise<Chain> {
  const chain = await Chain.open({
    config: { id: 1337, hardfork: 'osaka', finalityDepth: Infinity },
    store,
    settings: createMemoryStore(),
    clock: await Clock.open(createMemoryStore()),
    genesis: () => genesis,
  })
  await chain.configure(() => ({ mining: 'manual' }))
  return chain
}

function topOf({ chain, workshop }: Stage): string {
  return workshop.nameOf(chain.head.hash) ?? chain.head.hash
}

async function play(stage: Stage, step: Step): Promise<void> {
  const { chain, workshop, accounts } = stage
  const { line } = step
  const expect = (subject: string, actual: string | number, expected: string | number): void => {
    if (actual !== expected) throw new ScenarioError(line, `${subject} ${actual}, not ${expected}.`)
  }

  switch (step.verb) {
    case 'chain':
      return workshop.addChain(line, step.parent, step.blocks)
    case 'transfer':
      return workshop.addTransfer(step)
    case 'invalid':
      return workshop.addFault(line, step.block, step.fault)
    case 'send':
      for (const name of step.blocks) {
        const block = await workshop.build(line, name)
        stage.work += sizeOf(block)
        await send(chain, encodeBlock(block))
        assertWithin(line, 'blocks and transfers sent, applied or undone', stage.work)
      }
      return
    case 'top':
      workshop.assertKnown(line, step.block)
      return expect('The head is', topOf(stage), step.block)
    case 'balance': {
      const state = chain.history.archive.stateAfter(chain.head)
      const { balance } = await state.account(accounts.address(step.account))
      return expect(`${step.account} has`, formatEther(balance), formatEther(step.amount))
    }
    case 'pool':
      return expect('The pool holds', chain.pool.all().length, step.count)
  }
}

function sizeOf({ transactions }: Block): number {
  return 1 + transactions.length
}

/** A refused block is no failure of the scenario: its assertions say what should have happened. */
async function send(chain: Chain, block: Uint8Array): Promise<void> {
  try {
    await chain.importBlock(block)
  } catch (error) {
    if (!(error instanceof InvalidBlockError)) throw error
  }
}
