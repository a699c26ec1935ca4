import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Address, type Hex, stringify } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { devAccounts, devKeys } from '../../network/accounts.ts'
import { FeeMarket } from '../../relayer/feeMarket.ts'
import { contractKey } from '../config/chains.ts'
import { type Config, loadConfig } from '../config/config.ts'
import { defaultRequestTimeout } from '../config/relayer.ts'
import { Table } from '../config/table.ts'
import { privateKey } from '../config/values.ts'
import { writeDefinitions } from '../definitions.ts'
import { describeError } from '../describeError.ts'
import { writeSecret, writeText } from '../files.ts'
import type { Request } from '../outside/connection.ts'
import { defineOutsideChain } from '../outside/definition.ts'
import { keyUsesOf, refuseDevKeys } from '../outside/devKeys.ts'
import { createKeyring } from '../outside/keyring.ts'
import {
  completeChains,
  connectTo,
  nodeName,
  type OutsideChain,
  type Patience,
  toNetworkConfig,
} from '../outside/outsideChain.ts'
import { isLoopback, publicUrl, secretsOf } from '../urls.ts'
import { executeSteps, type Site } from './execute.ts'
import { type Choices, draftConfig, overruledChoices } from './newConfig.ts'
import { type NodeArgument, readNodeArguments } from './nodeArguments.ts'
import { type PlanContext, planContracts, planSteps } from './plan.ts'
import { findProofProblem } from './proofCheck.ts'

export type DeployOptions = Choices & {
  out: string
  chains?: string
  fund?: bigint
  holder?: Address[]
  allowDevKeys?: boolean
}

const keyVariable = 'CROSSYARD_PRIVATE_KEY'
const configName = 'relayer.toml'

export async function deploy(
  args: readonly string[],
  options: DeployOptions,
  signal: AbortSignal,
): Promise<void> {
  const nodes = readNodeArguments(args)
  const file = join(options.out, configName)
  const payerKey = readPayerKey()
  const guard = (urls: readonly URL[], config?: Config): void => {
    const name = process.env[keyVariable]
      ? keyVariable
      : `Without ${keyVariable}, the deployer's key`
    if (!options.allowDevKeys)
      refuseDevKeys([{ name, key: payerKey, urls }, ...(config ? keyUsesOf(config) : [])])
  }

  const isNew = !existsSync(file)
  if (isNew) {
    guard(nodes.map(({ url }) => url))
    await createConfig(file, nodes, options, signal)
  }
  const config = await loadConfig(file)
  guard(
    config.chains.flatMap(({ urls }) => urls),
    config,
  )
  if (!isNew) console.log(`Going on from ${file}, whose settings hold.`)
  if (!isNew) noteOverruled(file, config, options)

  const patience = { timeout: config.relayer.requestTimeout, signal }
  const chains = await completeChains(config, patience)
  const payer = privateKeyToAccount(payerKey)
  const firstHolders = devKeys.includes(payerKey) ? devAccounts() : [payer]
  const holders = [
    ...new Set([...firstHolders.map(({ address }) => address), ...(options.holder ?? [])]),
  ]
  const context = { config, chains, keys: createKeyring(config, chains), holders }
  assertSameDeployment(file, nodes, context)

  const outcomes = await Promise.allSettled(
    chains.map((chain) => deployTo(siteOf(chain, context, payer, patience), context, options)),
  )
  const failures = outcomes.flatMap((one) =>
    one.status === 'rejected' ? describeError(one.reason) : [],
  )
  if (failures.length > 0)
    throw new Error(
      [...(signal.aborted ? ['Interrupted.'] : failures), 'Run the command again to go on.'].join(
        '\n',
      ),
    )

  const definitions = options.chains ?? join(options.out, 'chains.ts')
  await writeChains(definitions, context)
  console.log(`Chain definitions for the SDK are in ${definitions}. Start the relayers with:`)
  console.log(`  npx crossyard relay --config ${file} --db ${join(options.out, 'db')}`)
}

function noteOverruled(file: string, config: Config, choices: Choices): void {
  for (const { flag, remedy } of overruledChoices(config, choices))
    console.error(`notice: ${flag} has no effect, since ${file} exists. ${remedy}`)
}

/** Never an argument, which other users and the shell's history would see. */
function readPayerKey(): Hex {
  const environment = new Table({ [keyVariable]: process.env[keyVariable] ?? devKeys[0] }, {})
  const key = environment.required(keyVariable, privateKey)
  if (!key) throw new Error(`${keyVariable} must be a private key of 64 hex digits.`)
  return key
}

/** The keys are on disk before anything is sent to them. */
async function createConfig(
  file: string,
  nodes: readonly NodeArgument[],
  options: DeployOptions,
  signal: AbortSignal,
): Promise<void> {
  if (nodes.length < 2)
    throw new Error(`Give the URLs of two or more nodes. There is no ${file} to go on from.`)
  const text = await draftConfig(nodes, options, { timeout: defaultRequestTimeout, signal })
  const ignoreFile = join(options.out, '.gitignore')
  if (!existsSync(ignoreFile)) await writeText(ignoreFile, `/${configName}*\n/db/\n`)
  await writeSecret(file, text)
  console.log(`Wrote ${file}. It holds new keys: keep it private, and back it up.`)
}

/** A nonce stands for a step only for as long as the plan stays the same. */
function assertSameDeployment(
  file: string,
  nodes: readonly NodeArgument[],
  context: PlanContext,
): void {
  const { config, chains } = context
  const refuse = (problem: string): never => {
    throw new Error(
      `${file} ${problem}. It was left as it is. For a new deployment, choose another --out.`,
    )
  }
  if (stringify(config.deployedIds) !== stringify(chains.map(({ id }) => id)))
    refuse('does not list the chains for which `deploy` wrote it')
  const known = chains.flatMap(({ urls }) => urls.map(({ href }) => href))
  if (nodes.some(({ url }) => !known.includes(url.href))) refuse('is for other nodes')
  for (const chain of chains) {
    const given: Partial<Record<string, Address>> = chain.contracts
    for (const [name, address] of Object.entries(planContracts(chain, context)))
      if (given[name] !== address)
        refuse(`has another ${chain.key}.${contractKey(name)} than its keys would deploy`)
  }
}

function siteOf(
  chain: OutsideChain,
  { keys }: PlanContext,
  payer: Site['payer'],
  patience: Patience,
): Site {
  const client = connectTo(nodeName(chain), chain.urls, patience, chain.id)
  const market = new FeeMarket(client)
  return { chain, client, market, admin: keys('admin'), payer, signal: patience.signal }
}

async function deployTo(site: Site, context: PlanContext, { fund }: DeployOptions): Promise<void> {
  const { chain, client, payer } = site
  if ((await client.getBlockNumber()) < (chain.firstBlock ?? 0))
    throw new Error(
      `${chain.key} is shorter than its initial_height. If it was reset, set that to 0.`,
    )
  const steps = planSteps(chain, context, fund ?? (await client.getBalance(payer)) / 100n)
  const isWarned = await warnOfProofs(site)
  let sent = 0
  // A fork begins at a true block, and only its own blocks show what they lack.
  for await (const _ of executeSteps(site, steps))
    if (++sent === 1 && !isWarned) await warnOfProofs(site)
  for (const [name, address] of Object.entries(chain.contracts))
    if (!(await client.getCode({ address })))
      throw new Error(
        `${chain.key} has no ${name} at ${address}, and its nonce is spent. Use a new --out folder.`,
      )
  console.log(`${chain.key}: ${sent > 0 ? 'deployed' : 'already deployed'}.`)
  if (!chain.mineWhenIdle && (await minesOnDemand(site)))
    console.error(
      `notice: ${chain.key} mines only on demand, so messages will stand still. Set ${chain.key}.mine_when_idle = true.`,
    )
}

/** Resolves `true` if it warned. The deployment goes on, since YAR needs no proofs. */
async function warnOfProofs({ chain, client }: Site): Promise<boolean> {
  const problem = await findProofProblem(client, chain)
  if (problem)
    console.error(`warning: ISMP messages from ${chain.key} will stall. ${problem} YAR will work.`)
  return problem !== undefined
}

async function minesOnDemand({ chain, client }: Site): Promise<boolean> {
  if (!chain.urls.every(isLoopback)) return false
  const request = client.request as Request
  return (await request({ method: 'anvil_getAutomine' }).catch(() => false)) === true
}

/** The definitions go into dApps, so they get no part of a URL that may be secret. */
function writeChains(file: string, { config, chains }: PlanContext): Promise<void> {
  const network = toNetworkConfig(config, chains)
  const definitions = chains.map((chain) => {
    const [url] = chain.urls
    if (!chain.publicUrl && url && secretsOf(url).length > 0)
      console.error(
        `notice: ${file} has ${chain.key}'s URL without its secret parts. Set ${chain.key}.public_rpc_url, and run this again.`,
      )
    const shown = chain.publicUrl?.href ?? (url ? publicUrl(url) : '')
    return { key: chain.key, chain: defineOutsideChain(chain, network, () => []), url: shown }
  })
  const { hub } = config
  const hubUrl =
    hub.publicUrl?.href ?? (hub.url ? publicUrl(hub.url) : `http://127.0.0.1:${hub.port}/hub`)
  return writeDefinitions(file, {
    chains: definitions,
    hubUrl,
  })
}
