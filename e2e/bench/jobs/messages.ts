import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createDevnet } from 'crossyard/devnet'
import { parse, stringify } from 'smol-toml'
import { http } from 'viem'
import { devAccounts } from '../../../worker/network/accounts.ts'
import { crossyard, freePort, installInto, start } from '../../cli/command.ts'
import { startAnvil } from '../../support/anvil.ts'
import { ping } from '../artifacts.ts'
import { messages, networkOf, walletOn } from '../messageWork.ts'
import { check } from '../timing.ts'

/** Far below what `deploy` sets up, so that the figure is not mostly sleep. */
const pollingInterval = 25

/** Our contracts on three anvil nodes, served by `crossyard relay`. */
async function onAnvil(cwd) {
  installInto(cwd)
  const anvils = await Promise.all([901, 902, 903].map((chainId) => startAnvil({ chainId })))
  const nodes = ['yar', 'source', 'target'].map((name, at) => `${name}=${anvils[at].url}`)
  const flags = ['--mine-when-idle', '--hub-port', `${await freePort()}`, '--chains', 'chains.mjs']
  const { code, stderr } = await crossyard(['deploy', ...nodes, ...flags], { cwd })
  check(code === 0, `deploy succeeds: ${stderr}`)

  const configFile = join(cwd, 'crossyard/relayer.toml')
  const config = parse(readFileSync(configFile, 'utf8'))
  config.relayer.poll_interval = pollingInterval / 1000
  writeFileSync(configFile, stringify(config))
  await start(['relay', '--config', configFile, '--db', 'db'], { cwd }).until(/Relaying between/)

  const { chains, clients } = await import(pathToFileURL(join(cwd, 'chains.mjs')).href)
  for (const client of clients) Object.assign(client, { pollingInterval, cacheTime: 0 })
  const [source, target] = [chains.source, chains.target].map((chain) =>
    walletOn(chain, http(), devAccounts()[1]),
  )
  return { clients, source, target }
}

export async function run(folder, place) {
  return messages(place === 'anvil' ? await onAnvil(folder) : networkOf(await createDevnet()), ping)
}
