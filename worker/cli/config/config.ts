import { parse, TomlError } from 'smol-toml'
import type { Hex } from 'viem'
import { CrossyardError } from '../../../sdk/errors/base.ts'
import { ismpOptionsSchema } from '../../network/ismp/options.ts'
import type { NetworkConfig } from '../../network/options.ts'
import { decodeText } from '../../scenario/decode.ts'
import { readBytes } from '../files.ts'
import { type ChainEntry, lacksHost, readChains } from './chains.ts'
import { type RelayerEntry, readRelayer } from './relayer.ts'
import { type Environment, Table } from './table.ts'
import * as values from './values.ts'

type HubEntry = {
  /** A hub that runs elsewhere. Without it, `relay` hosts one on `port`. */
  url: URL | undefined
  port: number
  /** For the chain definitions. */
  publicUrl: URL | undefined
  version: NetworkConfig['ismp']['version']
  /** The admin of the hub and of the contracts, and the relayer there if no chain has a signer. */
  admin: Hex | undefined
  /** Every validator's and fisherman's key derives from it. */
  validatorSecret: Hex | undefined
}

export type Config = {
  chains: ChainEntry[]
  hub: HubEntry
  relayer: RelayerEntry
  /** Without it, no YAR relayer runs. */
  yarSigner: Hex | undefined
  /** The chains for which `deploy` wrote the file, in its order. */
  deployedIds: number[] | undefined
  /** Keys that mean nothing here. */
  ignored: string[]
  /** Readings that the user may not expect, each after its key. */
  notices: string[]
}

export class ConfigError extends CrossyardError {
  readonly faults: readonly string[]

  constructor(file: string, faults: readonly string[]) {
    super('ConfigError', [`The config ${file} is invalid.`, ...faults].join('\n- '))
    this.faults = faults
  }
}

/** Every other table is a chain's. */
export const ownTables = ['hyperbridge', 'relayer', 'yar_relayer', 'deployment']

const defaultHubPort = 9944
const mostBytes = 1024 * 1024
const mostTables = 256

const ismpVersion = values.value(
  ismpOptionsSchema.wrapped.entries.version,
  'an ISMP version that Crossyard has',
)

/** Reads the file, and prints what it ignores and what it had to choose. */
export async function loadConfig(file: string): Promise<Config> {
  const config = parseConfig(file, await readBytes(file), process.env)
  if (config.ignored.length > 0)
    console.error(`notice: These keys mean nothing here: ${config.ignored.join(', ')}.`)
  for (const notice of config.notices) console.error(`notice: ${notice}`)
  return config
}

/** Throws a `ConfigError` that lists every fault. */
export function parseConfig(name: string, bytes: Uint8Array, environment: Environment): Config {
  if (bytes.length > mostBytes) throw new ConfigError(name, ['expected a file of up to 1 MiB'])
  const file = new Table(parseToml(name, decodeText(bytes)), environment)
  const { faults, notices } = file
  const keys = file.tableKeys().filter((key) => !ownTables.includes(key))
  if (keys.length > mostTables) throw new ConfigError(name, [`expected up to ${mostTables} chains`])
  const chains = readChains(file, keys)
  if (chains.length === 0)
    faults.push('it has no chain; expected a table with type = "evm" for each')
  const config = {
    chains,
    hub: readHub(file.table('hyperbridge'), chains),
    relayer: readRelayer(file.table('relayer'), chains, file.has('deployment')),
    yarSigner: readYarSigner(file, chains),
    deployedIds: file.table('deployment').optional('chain_ids', values.chainIds),
  }
  if (faults.length > 0) throw new ConfigError(name, faults)
  return { ...config, ignored: file.unread(), notices }
}

function parseToml(name: string, text: string): Record<string, unknown> {
  try {
    return parse(text, { integersAsBigInt: 'asNeeded' })
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    // The rest of the message quotes lines of the file, keys and all.
    const problem = error.message.replace(/^Invalid TOML document: |\n.*/gs, '')
    const { line, column } = error
    const hint = explainCharacter(text.split('\n')[line - 1]?.slice(column - 1) ?? '')
    throw new ConfigError(name, [`line ${line}, column ${column}: ${problem}${hint}`])
  }
}

/** Text from a web page or a word processor has characters that only look like TOML's. */
function explainCharacter(rest: string): string {
  if (rest.startsWith('```')) return ' (a Markdown fence: remove this line)'
  if (/^\r./s.test(rest)) return ' (a line ends in CR alone: save the file with LF or CRLF)'
  const code = /^[^\t\r -~]/u.exec(rest)?.[0].codePointAt(0)
  return code === undefined ? '' : ` (at U+${code.toString(16).toUpperCase().padStart(4, '0')})`
}

function readHub(table: Table, chains: readonly ChainEntry[]): HubEntry {
  // The consensus relayer's file has the URL one table down.
  const [substrate, grandpa] = [table.table('substrate'), table.table('grandpa')]
  const isRemote = table.has('rpc_ws') || substrate.has('rpc_ws') || grandpa.has('rpc')
  if (
    !isRemote &&
    !table.has('validator_secret') &&
    chains.some((chain) => chain.contracts.ismpHost || lacksHost(chain))
  )
    table.fault('rpc_ws', "missing; expected a hub's URL, or else validator_secret to host one")
  return {
    url:
      table.optional('rpc_ws', values.hubUrl) ??
      substrate.optional('rpc_ws', values.hubUrl) ??
      grandpa.optional('rpc', values.hubUrl),
    port: table.optional('port', values.port) ?? defaultHubPort,
    publicUrl: table.optional('public_url', values.hubUrl),
    version: table.optional('ismp_version', ismpVersion) ?? 1,
    // Beside a URL it is an account on someone else's hub, in any format.
    admin:
      isRemote && !table.has('validator_secret') && chains.some(({ signer }) => signer)
        ? undefined
        : table.optional('signer', values.signer),
    validatorSecret: table.optional('validator_secret', values.privateKey),
  }
}

function readYarSigner(file: Table, chains: readonly ChainEntry[]): Hex | undefined {
  if (!file.has('yar_relayer')) return undefined
  if (!chains.some(({ contracts }) => contracts.yarHub))
    file.fault('yar_relayer', 'expected a chain with a yar_hub address')
  return file.table('yar_relayer').required('signer', values.privateKey)
}
