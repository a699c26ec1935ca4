import * as v from 'valibot'
import type { Address, Hex } from 'viem'
import {
  contractNames,
  type YarChainContractName,
  yarChainKey,
} from '../../network/contractNames.ts'
import type { Table } from './table.ts'
import * as values from './values.ts'

export type Contracts = Partial<Record<YarChainContractName, Address>>

export type ChainEntry = {
  /** The name of its table. */
  key: string
  /** Unless it is a number, the node is asked for the id. */
  name: values.ChainName | undefined
  urls: URL[]
  publicUrl: URL | undefined
  /** Without it, ISMP's relayers read the chain and send nothing on it. */
  signer: Hex | undefined
  contracts: Contracts
  /** Without it, the relayers begin at the final block of their first start. */
  firstBlock: number | undefined
  finalityDepth: number
  coinPrice: number
  coinSymbol: string
  mineWhenIdle: boolean
  queryBatchSize: bigint | undefined
  /** It is written in a way that tesseract has taken only since April 2026. */
  isRecent: boolean
}

export const defaultFinalityDepth = 12

const evmTypes = ['evm', 'ethereum_sepolia', 'arbitrum', 'optimism', 'base', 'bsc']
/** The consensus relayer's files name an EVM chain by its consensus. */
const consensusTypes = [
  ...['ethereum', 'sepolia', 'arbitrum_orbit', 'op_stack', 'bsc_testnet'],
  ...['gnosis', 'chiado', 'polygon', 'evm_host'],
]
const otherTypes = [
  ...['substrate', 'grandpa', 'parachain', 'tendermint', 'substrate_evm'],
  ...['pharos', 'pharos_evm', 'tron'],
]
const chainType = values.value(
  v.pipe(
    v.string(),
    v.trim(),
    v.toLowerCase(),
    v.picklist([...evmTypes, ...consensusTypes, ...otherTypes]),
  ),
  `one of ${evmTypes.map((type) => `"${type}"`).join(', ')}`,
)

/** A contract's key in a chain's table. */
export function contractKey(name: string): string {
  if (name === 'ismpHandler') return 'handler'
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)
}

/** Whether its host is to be looked up. A chain with YAR's contracts may do without one. */
export function lacksHost({ contracts }: Pick<ChainEntry, 'contracts'>): boolean {
  return !(contracts.ismpHost ?? contracts.yarRequest ?? contracts.yarResponse ?? contracts.yarHub)
}

/** Reads the tables at `keys`. Those of chains that are not EVM chains stay unread. */
export function readChains(file: Table, keys: readonly string[]): ChainEntry[] {
  const chains: ChainEntry[] = []
  for (const key of keys) {
    const table = file.table(key)
    const isChain = ['type', 'rpc_url', 'rpc_urls', 'ismp_host'].some((one) => table.has(one))
    if (isChain && !otherTypes.includes(table.required('type', chainType) ?? ''))
      chains.push(readChain(key, table, chains))
    else file.skip(key)
  }
  return chains
}

function readChain(key: string, table: Table, earlier: readonly ChainEntry[]): ChainEntry {
  const name = table.optional('state_machine', values.chainName)
  if (name !== undefined && earlier.some((other) => other.name === name))
    table.fault('state_machine', 'expected a chain that no other table has')
  const queryBatchSize = table.optional('query_batch_size', values.positiveCount)
  const urls = readUrls(table)
  const signer = table.optional('signer', values.signer)
  if (!signer)
    table.notice('signer', 'none is given, so no ISMP transaction is sent on this chain.')
  const contracts = readContracts(table, earlier)
  return {
    key,
    name,
    urls,
    publicUrl: table.optional('public_rpc_url', values.nodeUrl),
    signer,
    contracts,
    firstBlock: table.optional('initial_height', values.count),
    finalityDepth: table.optional('finality_depth', values.count) ?? defaultFinalityDepth,
    coinPrice: table.optional('coin_price', values.price) ?? 1,
    coinSymbol: table.optional('coin_symbol', values.label) ?? 'ETH',
    mineWhenIdle: table.optional('mine_when_idle', values.flag) ?? false,
    queryBatchSize: queryBatchSize ? BigInt(queryBatchSize) : undefined,
    isRecent: !signer || lacksHost({ contracts }) || table.has('consensus'),
  }
}

function readUrls(table: Table): URL[] {
  if (!table.has('rpc_url')) return table.required('rpc_urls', values.nodeUrls) ?? []
  const first = table.optional('rpc_url', values.nodeUrl)
  return [...(first ? [first] : []), ...(table.optional('rpc_urls', values.nodeUrls) ?? [])]
}

function readContracts(table: Table, earlier: readonly ChainEntry[]): Contracts {
  const contracts: Contracts = {}
  for (const name of contractNames(yarChainKey)) {
    const address = table.optional(contractKey(name), values.address)
    if (address) contracts[name] = address
  }
  if (contracts.yarHub && earlier.some((other) => other.contracts.yarHub))
    table.fault('yar_hub', 'expected on one chain only')
  return contracts
}
