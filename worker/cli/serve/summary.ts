import type { Address, Chain, Hex } from 'viem'
import { isModuleChain } from '../../../sdk/clients/chain.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { Devnet } from '../../devnet/types.ts'
import { devKeys } from '../../network/accounts.ts'
import { contractsOf } from '../definitions.ts'

type Urls = { http: string; ws: string }
type ChainSummary = Urls &
  Pick<Chain, 'id' | 'name' | 'nativeCurrency'> & { contracts: Record<string, Address> }

/** What `serve --json` prints. */
export type Summary = {
  chains: Record<string, ChainSummary>
  moduleChains: Record<string, ChainSummary>
  hub: Urls
  accounts: { address: Address; privateKey: Hex | undefined }[]
}

/** A chain with modules goes by its state machine id, which reads better than its negative number. */
export function pathOf({ id }: Chain): string {
  return isModuleChain(id) ? toStateMachineId(id) : String(id)
}

export function summarize(devnet: Devnet<string>, serverUrl: string): Summary {
  const urlsOf = (path: string): Urls => {
    const http = `${serverUrl}/${path}`
    return { http, ws: http.replace('http', 'ws') }
  }
  const describe = (chains: Record<string, Chain>): Record<string, ChainSummary> =>
    Object.fromEntries(
      Object.entries(chains).map(([key, chain]) => {
        const { id, name, nativeCurrency } = chain
        const urls = urlsOf(pathOf(chain))
        return [key, { id, name, nativeCurrency, ...urls, contracts: contractsOf(chain) }]
      }),
    )
  return {
    chains: describe(devnet.chains),
    moduleChains: describe(devnet.moduleChains),
    hub: urlsOf('hub'),
    accounts: devnet.accounts.map(({ address }, at) => ({ address, privateKey: devKeys[at] })),
  }
}

export function formatSummary({ chains, moduleChains, hub, accounts }: Summary): string {
  const list = Object.values(chains)
  return [
    'Chains, over HTTP or WebSocket',
    ...table([
      ...list.map(({ name, http, id, nativeCurrency }) => [
        name,
        http,
        `id ${id}, ${nativeCurrency.symbol}`,
      ]),
      ...Object.values(moduleChains).map(({ name, http }) => [name, http]),
      ['ISMP hub', hub.http],
    ]),
    '',
    'Accounts, funded and unlocked. Their keys are public: never use them on a real network',
    ...table(accounts.map(({ address, privateKey = '' }) => [address, privateKey])),
    '',
    'Contracts',
    ...table(contractRows(list)),
  ].join('\n')
}

/** One row for each name and address, which says where it is unless that is everywhere. */
function contractRows(chains: readonly ChainSummary[]): string[][] {
  const places = new Map<string, string[]>()
  for (const { name, contracts } of chains)
    for (const row of Object.entries(contracts).map((entry) => entry.join(' ')))
      places.set(row, [...(places.get(row) ?? []), name])
  return [...places].map(([row, names]) => [
    ...row.split(' '),
    names.length < chains.length ? `on ${names.join(', ')}` : '',
  ])
}

function table(rows: readonly string[][]): string[] {
  const widthOf = (at: number): number => Math.max(...rows.map((row) => row[at]?.length ?? 0))
  return rows.map((row) =>
    `  ${row.map((cell, at) => cell.padEnd(widthOf(at))).join('  ')}`.trimEnd(),
  )
}
