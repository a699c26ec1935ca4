import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { keccak256, pad, zeroAddress } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { alice, bob, chainId, openTestChain } from '../support/chain.ts'
import { runFixtures, summarize } from './runner.ts'

// The real fixtures are not in this repository. These check that the runner can fail.

const wrong = pad('0x01')
const noLogs = keccak256('0xc0')

/** A state and a blockchain fixture for one transfer, as one of our chains mined it. */
async function makeFixtures() {
  const { rpc } = await openTestChain({ hardfork: 'prague' })
  const hash = await rpc('eth_sendTransaction', { to: bob.address, value: '0x1' })
  const [genesis, block] = await Promise.all([0, 1].map((at) => rpc('eth_getBlockByNumber', at)))
  const funds = {
    balance: await rpc('eth_getBalance', bob.address, 0),
    nonce: '0x',
    code: '0x',
    storage: {},
  }
  const shared = {
    config: { chainid: chainId },
    pre: { [alice.address]: funds, [bob.address]: funds },
  }
  return {
    outcome: {
      txbytes: await rpc('eth_getRawTransactionByHash', hash),
      hash: block.stateRoot,
      logs: noLogs,
    },
    state: {
      ...shared,
      env: {
        currentCoinbase: zeroAddress,
        currentGasLimit: block.gasLimit,
        currentBaseFee: block.baseFeePerGas,
      },
    },
    chain: {
      ...shared,
      network: 'Prague',
      genesisRLP: await rpc('debug_getRawBlock', 0),
      genesisBlockHeader: genesis,
      blocks: [{ rlp: await rpc('debug_getRawBlock', 1) }],
      lastblockhash: block.hash,
    },
  }
}

test('counts what passes, what fails and what is skipped', async () => {
  const { state, outcome, chain } = await makeFixtures()
  const folder = mkdtempSync(join(tmpdir(), 'crossyard-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const write = (name, fixtures) => writeFileSync(join(folder, name), JSON.stringify(fixtures))

  const changes = [{}, { hash: wrong }, { logs: wrong }, { expectException: 'Refused' }]
  const Prague = changes.map((change) => ({ ...outcome, ...change }))
  mkdirSync(join(folder, 'deep'))
  write('deep/state.json', { state: { ...state, post: { Prague, Berlin: [outcome] } } })
  write('blocks.json', {
    right: chain,
    otherHead: { ...chain, lastblockhash: wrong },
    accepted: { ...chain, blocks: [{ ...chain.blocks[0], expectException: 'Refused' }] },
  })
  write('trie.json', {
    empty: { in: {}, root: keccak256('0x80') },
    otherRoot: { in: {}, root: wrong },
  })
  writeFileSync(join(folder, 'cut.json'), '{"a":')

  const failures = []
  const tally = await runFixtures(folder, (line) => failures.push(line.split(': ')[1]))
  expect(failures).toEqual([
    ...['otherHead', 'accepted', 'the file'],
    ...['state Prague 1', 'state Prague 2', 'state Prague 3', 'otherRoot'],
  ])
  expect(summarize(tally)).toEqual([
    'SKIP 1: the Berlin rules are not among ours (cancun, prague, osaka)',
    '3 passed, 7 failed, 1 skipped',
  ])

  execFileSync('tar', ['-czf', 'all.tar.gz', 'deep', 'blocks.json', 'trie.json', 'cut.json'], {
    cwd: folder,
  })
  expect(await runFixtures(join(folder, 'all.tar.gz'), () => {})).toEqual(tally)
})
