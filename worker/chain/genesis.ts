import { type Address, type Hex, zeroHash } from 'viem'
import type { Batch } from '../store/store.ts'
import type { SealedBlock } from './blocks/builder.ts'
import { blankHeader, emptyRootHash, type Header, hashHeader } from './blocks/header.ts'
import { hashRequests } from './blocks/systemCalls.ts'
import { lowerCase, toHex } from './bytes.ts'
import type { Genesis } from './config.ts'
import { GenesisError } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import type { SystemCall } from './evm/execution.ts'
import { applyEdits, type StateEdit } from './state/edits.ts'
import { State } from './state/state.ts'
import type { StateStore } from './state/stateStore.ts'

/** As on anvil. */
const gasLimit = 30_000_000n
const baseFeePerGas = 1_000_000_000n

export async function buildGenesis(
  engine: Engine,
  states: StateStore,
  genesis: Genesis,
): Promise<SealedBlock> {
  const template: Header = {
    ...blankHeader,
    gasLimit,
    baseFeePerGas,
    timestamp: genesis.timestamp,
    requestsHash: engine.hasEip(7685) ? hashRequests([]) : undefined,
    ...genesis.header,
  }
  const state = new State(states, emptyRootHash)
  const environment = { state, header: template, blockHash: async () => zeroHash }
  const run = async (what: string, call: Omit<SystemCall, 'from'>): Promise<Hex> => {
    const from = lowerCase(genesis.deployer)
    const { error, output } = await engine.runSystemCall({ ...call, from }, environment)
    if (!error) return toHex(output)
    throw new GenesisError(`The genesis ${what} at ${call.to} failed: ${error} (${toHex(output)}).`)
  }

  for (const { address: given, initCode, balance } of genesis.contracts) {
    const address = lowerCase(given)
    await applyEdits(state, [{ address, balance, nonce: 1n }])
    const code = await run('constructor', { to: address, code: initCode })
    await applyEdits(state, [{ address, code }])
  }
  for (const { to, data } of genesis.calls) await run('call', { to: lowerCase(to), data })
  await applyEdits(state, accountEdits(genesis.accounts))

  const batch: Batch = new Map()
  const header = { ...template, stateRoot: await state.save(batch) }
  const body = { transactions: [], withdrawals: [], edits: [], receipts: [] }
  return { block: { hash: hashHeader(header), header, ...body }, batch, consoleCalls: [] }
}

export function accountEdits(accounts: Genesis['accounts']): StateEdit[] {
  return Object.entries(accounts).map(([address, account]) => ({
    ...account,
    address: lowerCase(address as Address),
    nonce: account?.nonce === undefined ? undefined : BigInt(account.nonce),
  }))
}
