import { once } from 'node:events'
import { readdirSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { devKeys } from '../../worker/network/accounts.ts'
import { tempFolder } from '../support/tempFolder.ts'
import { crossyard } from './command.ts'

/** A server on loopback, by a spelling that the guard does not take for loopback. */
async function startStandIn() {
  const node = { connections: 0 }
  const server = createServer((_, response) => response.writeHead(404).end())
  server.on('connection', () => node.connections++)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return Object.assign(node, { url: `http://[::ffff:127.0.0.1]:${server.address().port}` })
}

test('deploy and relay refuse a dev key before they connect or write, unless the user insists', async () => {
  const [cwd, node] = [tempFolder(), await startStandIn()]
  const config = `
    hyperbridge = { validator_secret = "${'12'.repeat(32)}" }
    far = { type = "evm", rpc_url = "${node.url}", signer = "\${KEY}", ismp_host = "0x${'11'.repeat(20)}", client_type = 1, gas_price_buffer = 1 }`
  writeFileSync(join(cwd, 'relayer.toml'), config)
  const run = (args) => crossyard(args, { cwd, env: { KEY: devKeys[3] } })
  const deploy = ['deploy', node.url, `${node.url}/2`]
  const [deployed, relayed] = await Promise.all([
    run(deploy),
    run(['relay', '--config', 'relayer.toml', '--db', 'db']),
  ])

  expect([deployed.code, deployed.stderr]).toEqual([
    1,
    expect.stringContaining("the deployer's key is a public dev key"),
  ])
  expect([relayed.code, ...relayed.stderr.split('\n')]).toEqual([
    1,
    'notice: These keys mean nothing here: far.client_type, far.gas_price_buffer.',
    expect.stringMatching(/^error: far.signer is a public dev key/),
    expect.stringContaining('--allow-dev-keys'),
    '',
  ])
  expect([node.connections, readdirSync(cwd)]).toEqual([0, ['relayer.toml']])
  expect((await run([...deploy, '--allow-dev-keys'])).stderr).toMatch(/^error: A node \(http/)
})
