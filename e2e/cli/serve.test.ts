import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { dispatchPost, sendYarTx, toModuleId, waitForMessage } from 'crossyard'
import { ContractFactory, JsonRpcProvider, NonceManager, Wallet, WebSocketProvider } from 'ethers'
import { createWalletClient, http, parseEther } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'
import { compileText } from '../support/solidity.ts'
import { cast, crossyard, installInto, start, startProgram } from './command.ts'

const { Counter } = compileText(`// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;
contract Counter {
    uint256 public count;
    event Added(uint256 count);
    error TooMuch(uint256 amount);
    function add(uint256 amount) external {
        if (amount > 100) revert TooMuch(amount);
        emit Added(count += amount);
    }
}`)

const cwd = mkdtempSync(join(tmpdir(), 'crossyard-'))
installInto(cwd)
writeFileSync(
  join(cwd, 'options.json'),
  `\uFEFF{
    "chains": { "alpha": {}, "my-l2": { "id": 777 } },
    "moduleChains": { "para": { "type": "parachain", "id": 2000, "modules": ["sink"] } }
  }`,
)
writeFileSync(join(cwd, 'modules.mjs'), 'export const sink = { onAccept() {} }')
const arguments_ = ['serve', '--port', '0', '--db', 'db', '--modules', 'modules.mjs']
const server = start(
  [...arguments_, '--json', '--options', 'options.json', '--chains', 'chains.mts'],
  { cwd },
)
afterAll(() => server.stop('SIGKILL').then(() => rmSync(cwd, { recursive: true })))
const { chains, accounts } = JSON.parse((await server.until(/^.*\n/))[0])
const recipient = `0x${'42'.repeat(20)}`

async function castOn(url, command, ...args) {
  const { code, stdout, stderr } = await cast(command, '--rpc-url', url, ...args)
  expect(code, stderr).toBe(0)
  return stdout.trim()
}

test('ethers deploys and sends over HTTP, and hears the event over WebSocket', async () => {
  const [provider, socket] = [
    new JsonRpcProvider(chains.alpha.http),
    new WebSocketProvider(chains.alpha.ws),
  ]
  onTestFinished(() => Promise.all([provider.destroy(), socket.destroy()]))
  const signer = new NonceManager(new Wallet(accounts[0].privateKey, provider))
  const counter = await new ContractFactory(Counter.abi, Counter.bytecode, signer).deploy()
  await counter.waitForDeployment()

  const heard = []
  await counter.connect(socket).on('Added', (count) => heard.push(count))
  // Its answer follows that of the subscription.
  await socket.send('eth_blockNumber', [])
  await (await counter.add(5)).wait()
  await (await counter.connect(await provider.getSigner(1)).add(2)).wait()
  await expect.poll(() => heard).toEqual([5n, 7n])
  expect(await counter.count()).toBe(7n)
  await expect(counter.add.staticCall(101)).rejects.toMatchObject({ revert: { name: 'TooMuch' } })
})

test('cast deploys and sends over HTTP, and reads over WebSocket', async () => {
  const { http: url, ws } = chains['my-l2']
  const key = ['--private-key', accounts[2].privateKey]
  const { contractAddress } = JSON.parse(
    await castOn(url, 'send', '--json', ...key, '--create', Counter.bytecode),
  )
  await castOn(url, 'send', ...key, contractAddress, 'add(uint256)', '5')
  await castOn(
    url,
    'send',
    '--unlocked',
    '--from',
    accounts[3].address,
    contractAddress,
    'add(uint256)',
    '2',
  )
  expect(await castOn(ws, 'call', contractAddress, 'count()(uint256)')).toBe('7')
})

test('the chain definitions pass the type checker, and carry a message', async () => {
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'chains.mts']
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc')
  expect(await startProgram(process.execPath, [tsc, ...options], { cwd }).ended).toMatchObject({
    code: 0,
    stdout: '',
  })

  const defined = await import(join(cwd, 'chains.mts'))
  const account = privateKeyToAccount(accounts[4].privateKey)
  const wallet = createWalletClient({ account, chain: defined.chains.alpha, transport: http() })
  const message = await sendYarTx(wallet, {
    targetChain: defined.chains['my-l2'],
    target: recipient,
    value: parseEther('1'),
  })
  expect(await waitForMessage(defined.clients, { message })).toMatchObject({ outcome: 'delivered' })

  const { para } = defined.moduleChains
  expect(para.rpcUrls.default.http[0]).toMatch(/\/KUSAMA-2000$/)
  const post = await dispatchPost(wallet, { targetChain: para, to: toModuleId('sink'), body: '0x' })
  expect((await waitForMessage(defined.clients, { message: post })).outcome).toBe('delivered')
})

test('a port in use gets one line', async () => {
  const { port } = new URL(chains.alpha.http)
  expect(await crossyard(['serve', '--port', port])).toMatchObject({
    code: 1,
    stderr: `error: Cannot listen on port ${port} of 127.0.0.1: address already in use. Choose another --port or --host.\n`,
  })
})

test('Ctrl-C stops it cleanly, and --db brings the network back', async () => {
  expect(await server.stop()).toMatchObject({ code: 0, stderr: '' })
  const again = start(arguments_, { cwd })
  onTestFinished(() => again.stop())
  const [, url] = await again.until(/my-l2 +(http:\/\/127\.0\.0\.1:\d+\/777).*Serving/s)
  expect(again.output()).toContain(accounts[9].address)
  expect(again.output()).toMatch(new RegExp(`yarHub +${chains.yar.contracts.yarHub} +on YAR`))
  expect(await castOn(url, 'balance', recipient)).toBe(String(parseEther('1')))
})
