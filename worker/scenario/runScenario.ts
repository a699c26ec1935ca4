import { formatEther, type Hash, zeroAddress } from 'viem'
import type { BlockStatus } from '../chain/blockTree.ts'
import { Chain } from '../chain/chain.ts'
import { Clock } from '../chain/clock.ts'
import type { Genesis } from '../chain/config.ts'
import { InvalidBlockError } from '../chain/errors.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import type { Store } from '../store/store.ts'
import { Accounts, startingBalance } from './accounts.ts'
import { ScenarioError } from './errors.ts'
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

type Stage = { chain: Chain; workshop: Workshop; accounts: Accounts }

/**
 * Plays a fork scenario on a new chain in memory. Rejects with a `ScenarioError` that names the
 * line, if the scenario cannot be read or an assertion fails.
 *
 * @example await runScenario('chain g0 b1 b2\nsend b2 b1\ntop b2')
 */
export async function runScenario(source: string | Uint8Array): Promise<RunScenarioReturnType> {
  const steps = parseScenario(source)
  const accounts = new Accounts()
  const funds = steps
    .flatMap(accountsIn)
    .map((name) => [accounts.address(name), { balance: startingBalance }])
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
  const stage = { chain, workshop, accounts }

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
  return workshop.list().find(({ hash }) => hash === chain.head.hash)?.name ?? chain.head.hash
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
      for (const name of step.blocks) await send(chain, await workshop.encode(line, name))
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

/** A refused block is no failure of the scenario: its assertions say what should have happened. */
async function send(chain: Chain, block: Uint8Array): Promise<void> {
  try {
    await chain.importBlock(block)
  } catch (error) {
    if (!(error instanceof InvalidBlockError)) throw error
  }
}
