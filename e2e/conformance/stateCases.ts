import { RLP } from '@ethereumjs/rlp'
import { type Address, type Hash, type Hex, stringToBytes } from 'viem'
import { BlockBuilder } from '../../worker/chain/blocks/builder.ts'
import { blankHeader, emptyRootHash, type Header } from '../../worker/chain/blocks/header.ts'
import { type Log, logItems } from '../../worker/chain/blocks/receipt.ts'
import { hashOf, lowerCase, toBytes, toWord } from '../../worker/chain/bytes.ts'
import type { Hardfork } from '../../worker/chain/config.ts'
import { InvalidTransactionError } from '../../worker/chain/errors.ts'
import { Engine } from '../../worker/chain/evm/engine.ts'
import { accountEdits } from '../../worker/chain/genesis.ts'
import { applyEdits } from '../../worker/chain/state/edits.ts'
import { State } from '../../worker/chain/state/state.ts'
import { StateStore } from '../../worker/chain/state/stateStore.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import type { Batch } from '../../worker/store/store.ts'
import {
  type Allocation,
  type Case,
  chainIdOf,
  expectEqual,
  expectOutcome,
  type FixtureConfig,
  hardforkNamed,
  skipFork,
  toAccounts,
  toNumber,
} from './fixture.ts'

type Expectation = { hash: Hash; logs: Hash; txbytes?: Hex; expectException?: string }

export type StateFixture = FixtureConfig & {
  env: { currentCoinbase: Address } & Partial<Record<string, Hex>>
  pre: Allocation
  post: Record<string, Expectation[]>
}

type Stored = { states: StateStore; root: Hash }

const engines = new Map<string, Engine>()

function engineFor(id: number, hardfork: Hardfork): Engine {
  const engine = engines.get(`${id} ${hardfork}`) ?? new Engine({ id, hardfork })
  engines.set(`${id} ${hardfork}`, engine)
  return engine
}

export async function storeAllocation(allocation: Allocation): Promise<Stored> {
  const store = createMemoryStore()
  const states = new StateStore(store)
  const state = new State(states, emptyRootHash)
  await applyEdits(state, accountEdits(toAccounts(allocation)))
  const batch: Batch = new Map()
  const root = await state.save(batch)
  await store.write(batch)
  return { states, root }
}

function headerOf({ env }: StateFixture): Header {
  const number = (field: string): bigint => toNumber(env[field] ?? '0x')
  return {
    ...blankHeader,
    miner: lowerCase(env.currentCoinbase),
    number: number('currentNumber'),
    timestamp: number('currentTimestamp'),
    gasLimit: number('currentGasLimit'),
    baseFeePerGas: number('currentBaseFee'),
    excessBlobGas: number('currentExcessBlobGas'),
    mixHash: toWord(number('currentRandom')),
  }
}

/** State fixtures have no earlier blocks, and agree on these hashes for them. */
async function blockHash(number: bigint): Promise<Hash> {
  return hashOf(stringToBytes(number.toString()))
}

export function stateCases(fixtureName: string, fixture: StateFixture): Case[] {
  let stored: Promise<Stored> | undefined

  const check = async (engine: Engine, txbytes: Hex, expected: Expectation): Promise<void> => {
    stored ??= storeAllocation(fixture.pre)
    const { states, root } = await stored
    const state = new State(states, root)
    const builder = new BlockBuilder(engine, { state, header: headerOf(fixture), blockHash })
    let logs: Log[] = []
    const execute = async (): Promise<void> => {
      logs = (await builder.add(engine.decodeTransaction(toBytes(txbytes)))).logs
    }
    await expectOutcome(execute, InvalidTransactionError, expected.expectException)
    expectEqual('the state root', await state.save(new Map()), expected.hash)
    expectEqual('the hash of the logs', hashOf(RLP.encode(logs.map(logItems))), expected.logs)
  }

  return Object.entries(fixture.post).flatMap(([fork, expectations]) =>
    expectations.map((expected, index): Case => {
      const name = `${fixtureName} ${fork} ${index}`
      const hardfork = hardforkNamed(fork)
      const { txbytes } = expected
      if (!hardfork) return skipFork(name, fork)
      if (txbytes === undefined) return { name, skip: 'the case has no signed transaction' }
      return { name, run: () => check(engineFor(chainIdOf(fixture), hardfork), txbytes, expected) }
    }),
  )
}
