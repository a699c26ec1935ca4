import { type Hash, type Hex, hexToBytes, zeroAddress } from 'viem'
import { decodeBlock } from '../../worker/chain/blocks/block.ts'
import { Chain } from '../../worker/chain/chain.ts'
import { Clock } from '../../worker/chain/clock.ts'
import type { Hardfork } from '../../worker/chain/config.ts'
import { InvalidBlockError } from '../../worker/chain/errors.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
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
} from './fixture.ts'
import { storeAllocation } from './stateCases.ts'

export type BlockchainFixture = FixtureConfig & {
  network: string
  pre: Allocation
  genesisRLP: Hex
  genesisBlockHeader: { hash: Hash }
  blocks: { rlp: Hex; expectException?: string }[]
  lastblockhash: Hash
  postState?: Allocation
}

async function openChain(fixture: BlockchainFixture, hardfork: Hardfork): Promise<Chain> {
  const { header } = decodeBlock(hexToBytes(fixture.genesisRLP))
  const accounts = toAccounts(fixture.pre)
  const chain = await Chain.open({
    config: { id: chainIdOf(fixture), hardfork, finalityDepth: Infinity, risingTime: true },
    store: createMemoryStore(),
    settings: createMemoryStore(),
    clock: await Clock.open(createMemoryStore()),
    genesis: () => ({
      ...header,
      header,
      accounts,
      deployer: zeroAddress,
      contracts: [],
      calls: [],
    }),
  })
  await chain.configure(() => ({ mining: 'manual' }))
  return chain
}

async function check(fixture: BlockchainFixture, hardfork: Hardfork): Promise<void> {
  const chain = await openChain(fixture, hardfork)
  expectEqual('the genesis hash', chain.head.hash, fixture.genesisBlockHeader.hash)

  for (const { rlp, expectException } of fixture.blocks) {
    const attempt = async (): Promise<void> => {
      const status = await chain.importBlock(hexToBytes(rlp))
      // Fixtures give each parent before its children, so this one will never come.
      if (status === 'waiting') throw new InvalidBlockError('Its parent is unknown.')
    }
    await expectOutcome(attempt, InvalidBlockError, expectException)
  }

  expectEqual('the head', chain.head.hash, fixture.lastblockhash)
  if (!fixture.postState) return
  const { root } = await storeAllocation(fixture.postState)
  expectEqual('the state root', chain.head.header.stateRoot, root)
}

export function blockchainCase(name: string, fixture: BlockchainFixture): Case {
  const hardfork = hardforkNamed(fixture.network)
  return hardfork ? { name, run: () => check(fixture, hardfork) } : skipFork(name, fixture.network)
}
