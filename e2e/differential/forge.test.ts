import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createPublicClient, http, pad } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { devKeys } from '../../worker/network/accounts.ts'
import { start, startProgram } from '../cli/command.ts'
import { startAnvil } from '../support/anvil.ts'
import { foundryPath, writeSolc } from '../support/foundry.ts'
import { tempFolder } from '../support/tempFolder.ts'

const script = `// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;
interface Vm { function startBroadcast() external; }
contract Box {
    uint256 public value;
    function set(uint256 next) external { value = next; }
}
contract Deploy {
    function run() external {
        Vm(address(uint160(uint256(keccak256("hevm cheat code"))))).startBroadcast();
        new Box{salt: bytes32(uint256(1))}().set(7);
    }
}`

test('`forge script` deploys with a salt, at the address that it gets on anvil', async () => {
  const cwd = tempFolder()
  mkdirSync(join(cwd, 'script'))
  writeFileSync(join(cwd, 'script/Deploy.s.sol'), script)
  const settings = [
    '--offline',
    '--use',
    writeSolc(cwd),
    '--private-key',
    devKeys[0],
    '--broadcast',
  ]

  const server = start(['serve', '--port', '0', '--json'], { cwd })
  onTestFinished(() => server.stop())
  const { alpha } = JSON.parse((await server.until(/^.*\n/))[0]).chains
  const anvil = await startAnvil()
  onTestFinished(anvil.stop)

  const addresses = []
  for (const url of [alpha.http, anvil.url]) {
    const args = ['script', 'script/Deploy.s.sol:Deploy', '--rpc-url', url, ...settings]
    const { code, stdout, stderr } = await startProgram(foundryPath('forge'), args, {
      cwd,
      env: { HOME: cwd },
    }).ended
    expect(code, stdout + stderr).toBe(0)

    const client = createPublicClient({ transport: http(url) })
    const record = join(cwd, `broadcast/Deploy.s.sol/${await client.getChainId()}/run-latest.json`)
    const [{ contractAddress: address }] = JSON.parse(readFileSync(record, 'utf8')).transactions
    expect(await client.getStorageAt({ address, slot: '0x0' })).toBe(pad('0x07'))
    addresses.push(address)
  }
  expect(addresses[0]).toBe(addresses[1])
})
