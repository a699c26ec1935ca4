import { stringify } from 'smol-toml'
import { generatePrivateKey } from 'viem/accounts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { type Contracts, contractKey, defaultFinalityDepth } from '../config/chains.ts'
import { type Config, parseConfig } from '../config/config.ts'
import { createKeyring } from '../outside/keyring.ts'
import { completeChains, connectTo, finalHeight, type Patience } from '../outside/outsideChain.ts'
import { isLoopback } from '../urls.ts'
import type { NodeArgument } from './nodeArguments.ts'
import { placeholders, planContracts } from './plan.ts'

/** What only the first run of `deploy` can choose. */
export type Choices = {
  yarChain?: string
  ismpVersion?: number
  finalityDepth?: number
  mineWhenIdle?: boolean
  relayTimeouts?: boolean
  hubPort?: number
}

type Probed = NodeArgument & { key: string; id: number; head: bigint }

const heading = `# The config of \`crossyard relay\`. It holds the only copy of its keys: keep it private, and back it up.
# Any text may name an environment variable, as in signer = "\${RELAYER_KEY}".
# After a change to coin_price, finality_depth or a URL, run \`crossyard deploy\` to renew the chain definitions.

`

/** The text of a config for a deployment that is yet to be made, with new keys. It sends nothing. */
export async function draftConfig(
  nodes: readonly NodeArgument[],
  choices: Choices,
  patience: Patience,
): Promise<string> {
  const probed = await Promise.all(nodes.map((node) => probe(node, patience)))
  const yarChain = findYarChain(probed, choices)
  const render = createRenderer(probed, choices)

  const draft = render((node) => placeholders(node === yarChain))
  const config = parseConfig(
    'that these arguments make',
    new TextEncoder().encode(draft),
    process.env,
  )
  const chains = await completeChains(config, patience)
  const context = { config, chains, keys: createKeyring(config, chains), holders: [] }
  const contracts = new Map(chains.map((chain) => [chain.id, planContracts(chain, context)]))
  return heading + render(({ id }) => contracts.get(id) ?? {})
}

/** The flags that ask for something else than an existing config says. */
export function overruledChoices(
  { chains, hub, relayer }: Config,
  choices: Choices,
): { flag: string; remedy: string }[] {
  const anew = 'For a new deployment, choose another --out.'
  const yar = chains.find(({ contracts }) => contracts.yarHub)
  const yarName = choices.yarChain === String(yar?.name) ? choices.yarChain : yar?.key
  const flags: [flag: string, asked: unknown, stored: unknown[], remedy: string][] = [
    ['--yar-chain', choices.yarChain, [yarName], anew],
    ['--ismp-version', choices.ismpVersion, [hub.version], anew],
    [
      '--finality-depth',
      choices.finalityDepth,
      chains.map((one) => one.finalityDepth),
      "Set each chain's finality_depth there.",
    ],
    [
      '--mine-when-idle',
      choices.mineWhenIdle,
      chains.map((one) => one.mineWhenIdle),
      "Set each chain's mine_when_idle there.",
    ],
    [
      '--relay-timeouts',
      choices.relayTimeouts,
      [relayer.relayTimeouts],
      'Set relayer.relay_timeouts there.',
    ],
    ['--hub-port', choices.hubPort, [hub.port], 'Set hyperbridge.port there.'],
  ]
  return flags
    .filter(([, asked, stored]) => asked !== undefined && stored.some((one) => one !== asked))
    .map(([flag, , , remedy]) => ({ flag, remedy }))
}

async function probe(node: NodeArgument, patience: Patience): Promise<Probed> {
  const client = connectTo(node.name ? `The node of ${node.name}` : 'A node', [node.url], patience)
  const [id, head] = await Promise.all([client.getChainId(), client.getBlockNumber()])
  return { ...node, key: node.name ?? `chain${id}`, id, head }
}

function findYarChain(nodes: readonly Probed[], { yarChain }: Choices): Probed {
  for (const node of nodes) {
    const first = nodes.find(({ id, key }) => id === node.id || key === node.key)
    if (first !== node)
      throw new Error(
        `Two nodes have the name ${node.key} or the chain id ${node.id}. Each needs its own.`,
      )
  }
  const wanted = yarChain ?? (nodes.find(({ key }) => key === 'yar') ?? nodes[0])?.key
  const found = nodes.find(({ key, id }) => key === wanted || String(id) === wanted)
  if (found) return found
  throw new Error(
    `--yar-chain must be one of ${nodes.map(({ key }) => key).join(', ')}, or its id.`,
  )
}

function createRenderer(
  nodes: readonly Probed[],
  choices: Choices,
): (contractsOf: (node: Probed) => Contracts) => string {
  const signer = generatePrivateKey()
  const common = {
    hyperbridge: {
      port: choices.hubPort,
      ismp_version: choices.ismpVersion ?? 1,
      signer: generatePrivateKey(),
      validator_secret: generatePrivateKey(),
    },
    relayer: {
      minimum_profit_percentage: 0,
      minimum_profit_unit: 'percent',
      relay_timeouts: choices.relayTimeouts ?? false,
      poll_interval: nodes.every(({ url }) => isLoopback(url)) ? 0.25 : undefined,
    },
    yar_relayer: { signer: generatePrivateKey() },
    deployment: { chain_ids: nodes.map(({ id }) => id) },
  }
  const tableOf = ({ id, url, text, head }: Probed, contracts: Contracts): object => {
    const depth = choices.finalityDepth ?? (isLoopback(url) ? 2 : defaultFinalityDepth)
    return {
      type: 'evm',
      state_machine: toStateMachineId(id),
      rpc_urls: [text],
      signer,
      initial_height: finalHeight(head, depth),
      finality_depth: depth,
      coin_price: 1,
      mine_when_idle: choices.mineWhenIdle ?? false,
      ...Object.fromEntries(
        Object.entries(contracts).map(([name, address]) => [contractKey(name), address]),
      ),
    }
  }
  return (contractsOf) =>
    stringify({
      ...common,
      ...Object.fromEntries(nodes.map((node) => [node.key, tableOf(node, contractsOf(node))])),
    })
}
