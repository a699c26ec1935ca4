import { isDeepStrictEqual } from 'node:util'
import { installPeers } from './installPeers.ts'
import { runJob, runScript } from './processes.ts'
import { comparison, limit } from './table.ts'
import { check, median } from './timing.ts'

function agreeing(ours, theirs, name) {
  check(isDeepStrictEqual(ours.results, theirs.results), `${name} gives the results that we give`)
  return theirs
}

async function transfers() {
  const { hardhatNode } = installPeers()
  const ours = await runJob('chain', ['transfers', 'crossyard'])
  // anvil slows down as its history grows, so a figure over all runs flatters us.
  const anvil = agreeing(ours, await runJob('chain', ['transfers', 'anvil']), 'anvil')
  const lines = [
    comparison(
      'The first 500 ERC-20 transfers, Node',
      ours.fresh,
      'tx/s',
      ['a fresh anvil over HTTP', anvil.fresh],
      { least: 2 },
    ),
    comparison(
      'ERC-20 transfers, Node',
      ours.figure,
      'tx/s',
      ['anvil, slowed by its history', anvil.figure],
      {},
    ),
  ]
  for (const [engine, name, least, node] of [
    ['ethereumjs', 'stock ethereumjs', 3],
    ['ganache', 'ganache', 5],
    ...(hardhatNode ? [['hardhat', 'Hardhat in process', undefined, hardhatNode]] : []),
  ]) {
    const { figure } = agreeing(ours, await runJob('chain', ['transfers', engine], node), name)
    lines.push(comparison('ERC-20 transfers, Node', ours.figure, 'tx/s', [name, figure], { least }))
  }
  return lines
}

async function browserTransfers() {
  const name = 'stock ethereumjs in a worker'
  const ours = await runJob('browser', ['transfers'])
  const { figure } = agreeing(ours, await runJob('browser', ['stockTransfers']), name)
  const work = `ERC-20 transfers, Chromium ${Number.parseInt(ours.version, 10)}, IndexedDB`
  return [comparison(work, ours.figure, 'tx/s', [name, figure], { least: 2 })]
}

async function compute() {
  const name = 'stock ethereumjs'
  const ours = await runJob('chain', ['compute', 'crossyard'])
  const { figure } = agreeing(ours, await runJob('chain', ['compute', 'ethereumjs']), name)
  return [comparison('Compute-heavy `eth_call`', ours.figure, 'ms', [name, figure], { most: 1 })]
}

async function start() {
  installPeers()
  const [ours, theirs] = [[], []]
  for (let run = 0; run < 5; run++) {
    ours.push(await runScript(['firstAnswer.js', 'crossyard']))
    theirs.push(agreeing(ours[run], await runScript(['firstAnswer.js', 'ganache']), 'ganache'))
  }
  const [figure, other] = [ours, theirs].map((runs) => median(runs.map((run) => run.figure)))
  const work = 'Import and start the network, Node'
  return [comparison(work, figure, 'ms', ['ganache, one chain', other], { most: 0.6 })]
}

async function messages() {
  const ours = await runJob('messages', ['devnet'])
  const theirs = agreeing(ours, await runJob('messages', ['anvil']), 'anvil')
  const bound = { most: 1 / 3 }
  return [
    comparison('One YarTX, Node', ours.yar, 'ms', ['on anvil nodes', theirs.yar], bound),
    comparison('One POST, Node', ours.post, 'ms', ['on anvil nodes', theirs.post], bound),
  ]
}

async function browserMessages() {
  const { yar, post } = await runJob('browser', ['messages'])
  return [
    limit('One YarTX, Chromium, IndexedDB', yar, 'ms', 50),
    limit('One POST, Chromium, IndexedDB', post, 'ms', 100),
  ]
}

async function burst() {
  const [single, small, large] = await runJob('burst', ['1000', '10000'])
  return [
    comparison('1,000 POSTs together', small, '/s', ['one at a time', single], { least: 5 }),
    comparison('10,000 POSTs together', large, '/s', ['1,000 together', small], { least: 0.8 }),
  ]
}

async function history() {
  const { figures, peakHeap } = await runJob('history', ['100', '5000', '50000'])
  const [short, middle, long] = figures
  const growth = (work, key, name, earlier) =>
    comparison(`${work} at 50,000, on disk`, long[key], 'ms', [name, earlier[key]], { most: 1.5 })
  return [
    growth('Snapshot and revert', 'revert', 'at 100', short),
    growth('One transaction', 'transaction', 'at 5,000', middle),
    growth('Reopening', 'reopen', 'at 5,000', middle),
    limit('Largest live heap up to 50,000, on disk', peakHeap / 1e6, 'MB', 300),
  ]
}

async function idle() {
  const { cpuPercent, writtenBytes, timers } = await runJob('idle')
  return [
    limit('Idle: CPU', cpuPercent, '%', 1),
    limit('Idle: written', writtenBytes, 'bytes', 0),
    limit('Idle: running', timers, 'timers', 0),
  ]
}

/** Each measures, and resolves with its lines of the table. */
export const rows = {
  transfers,
  'browser-transfers': browserTransfers,
  compute,
  start,
  messages,
  'browser-messages': browserMessages,
  burst,
  history,
  idle,
}
