import assert from 'node:assert/strict'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'rolldown'
import { parse, stringify } from 'smol-toml'
import { createTestClient, createWalletClient, http, publicActions } from 'viem'
import { projectRoot } from '../../.scripts/paths.ts'
import { devAccounts } from '../../worker/network/accounts.ts'
import { freePort, installInto, main, startProgram } from '../cli/command.ts'
import { startAnvil } from '../support/anvil.ts'
import { compileFile } from '../support/solidity.ts'

export const names = ['one', 'two', 'three']
export const alice = devAccounts()[1]

/** These tests start the command dozens of times, and a bundle of it starts in a quarter of the time. */
async function bundleCommand() {
  const dir = mkdtempSync(join(projectRoot, 'node_modules/.crossyard-'))
  writeFileSync(join(dir, 'package.json'), '{ "type": "module" }')
  const external = ['classic-level', 'tiny-secp256k1']
  await build({ input: main, platform: 'node', external, logLevel: 'silent', output: { dir } })
  return dir
}

/** Anvil nodes and an empty project. `onEnd` gets the function that stops and removes them. */
export async function createSite(onEnd, { nodeCount = names.length } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'crossyard-'))
  installInto(folder)
  const [bundle, ...anvils] = await Promise.all([
    bundleCommand(),
    ...names.slice(0, nodeCount).map((_, at) => startAnvil({ chainId: 901 + at })),
  ])
  const processes = []
  function start(args, env = {}) {
    processes.push(
      startProgram(process.execPath, [join(bundle, 'main.js'), ...args], { cwd: folder, env }),
    )
    return processes.at(-1)
  }
  onEnd(async () => {
    await Promise.all([
      ...processes.map((one) => one.stop('SIGKILL')),
      ...anvils.map(({ stop }) => stop()),
    ])
    for (const one of [folder, bundle]) rmSync(one, { recursive: true, force: true })
  })
  const configFile = join(folder, 'crossyard/relayer.toml')
  const hubPort = await freePort()

  return {
    folder,
    anvils,
    configFile,
    hubPort,
    nodes: anvils.map(({ url }) =>
      createTestClient({ mode: 'anvil', transport: http(url), cacheTime: 0 }).extend(publicActions),
    ),
    deployArguments: (urls) => [
      'deploy',
      ...urls.map((url, at) => `${names[at]}=${url}`),
      ...['--mine-when-idle', '--hub-port', String(hubPort), '--chains', 'chains.mjs'],
    ],
    start,
    async run(args, env = {}) {
      const result = await start(args, env).ended
      assert.equal(result.code, 0, result.stderr)
      return result
    },
    relay({ config = configFile, db = 'crossyard/db', env = {} } = {}) {
      return start(['relay', '--config', config, '--db', db], env)
    },
    readConfig: () => parse(readFileSync(configFile, 'utf8')),
    writeConfig: (config, file = configFile) => writeFileSync(file, stringify(config)),
    /** The definitions that `deploy` wrote, and a wallet on each chain. */
    async connect() {
      const { chains, clients } = await import(join(folder, 'chains.mjs'))
      const walletOn = (chain) =>
        createWalletClient({ account: alice, chain, transport: http() }).extend(publicActions)
      return { chains, clients, wallets: Object.values(chains).map(walletOn) }
    },
  }
}

/** An ISMP app that counts its callbacks by commitment, which each version hashes in its own way. */
export async function deployProbe(wallet) {
  const folder = wallet.chain.custom.crossyard.ismp.version === 2 ? 'ismp/v2' : 'ismp'
  const { abi, bytecode } = compileFile(`e2e/contracts/${folder}/Probe.sol`).Probe
  const hash = await wallet.deployContract({
    abi,
    bytecode,
    args: [wallet.chain.contracts.ismpHost.address],
  })
  const { contractAddress: address } = await wallet.waitForTransactionReceipt({ hash })
  const deliveries = ({ id }) =>
    wallet.readContract({ address, abi, functionName: 'deliveries', args: [id] })
  const setReverting = (isOn) =>
    wallet.writeContract({ address, abi, functionName: 'setMood', args: [Number(isOn)] })
  return { address, deliveries, setReverting }
}
