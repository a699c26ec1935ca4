import { erc20Abi, parseUnits, publicActions, stringToHex, testActions } from 'viem'
import { afterAll, beforeAll, beforeEach } from 'vitest'
import {
  getMessageStatus,
  getMessages,
  ismpHostAbi,
  ismpHostV2Abi,
  storageSlotKey,
  toStateMachineId,
} from '../../sdk/index.ts'
import { versionOf } from '../../sdk/ismp/version.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { walletOf } from '../support/devnet.ts'
import { compileFile } from '../support/solidity.ts'

const moods = ['fine', 'reverts', 'costly', 'answers', 'treacherous']

export const wireId = (chain) => stringToHex(toStateMachineId(chain.id))

const probeFor = (chain) => (versionOf(chain).number === 1 ? 'Probe' : 'v2/Probe')
const artifactOf = (contract) =>
  compileFile(`e2e/contracts/ismp/${contract}.sol`)[contract.split('/').at(-1)]

/** One chain of a devnet: a client that can do everything, and a probe app. */
export function sideOf(devnet, chain, address, contract = probeFor(chain)) {
  const client = walletOf(devnet, chain)
    .extend(publicActions)
    .extend(testActions({ mode: 'anvil' }))
  const probe = { address, abi: artifactOf(contract).abi }
  const { number, feeDecimals } = versionOf(chain)
  const abi = number === 1 ? ismpHostAbi : ismpHostV2Abi
  const host = { address: chain.contracts.ismpHost.address, abi }
  const token = { address: chain.contracts.feeToken.address, abi: erc20Abi }
  const write = (functionName, ...args) => client.writeContract({ ...probe, functionName, args })
  const send = async (functionName, struct) => {
    const hash = await write(functionName, { timeout: 0n, fee: 0n, payer: address, ...struct })
    return (await getMessages(devnet.clients, { hash }))[0]
  }
  return {
    chain,
    id: chain.id,
    client,
    probe,
    host,
    token,
    dollars: (amount) => parseUnits(`${amount}`, feeDecimals),
    post: (target, fields = {}) =>
      send('post', { dest: wireId(target), to: target.probe.address, body: '0x01', ...fields }),
    get: async (target, fields = {}) =>
      send('get', {
        dest: wireId(target),
        height: await target.client.getBlockNumber({ cacheTime: 0 }),
        keys: [storageSlotKey({ address: target.probe.address, slot: 0 })],
        context: '0x',
        ...fields,
      }),
    respond: ({ request }, fields = {}) =>
      send('respond', { request, response: '0x02', ...fields }),
    setMood: (mood) => write('setMood', moods.indexOf(mood)),
    readHost: (functionName, ...args) => client.readContract({ ...host, functionName, args }),
    balanceOf: (owner) =>
      client.readContract({ ...token, functionName: 'balanceOf', args: [owner] }),
    /** The callbacks that the probe has had for a message. */
    callbacks: async ({ id }) =>
      (await client.getContractEvents({ ...probe, fromBlock: 0n }))
        .filter(({ args }) => args.commitment === id)
        .map(({ args }) => args.callback),
  }
}

export async function deployProbe(devnet, chain, contract = probeFor(chain)) {
  const { abi, bytecode } = artifactOf(contract)
  const client = walletOf(devnet, chain).extend(publicActions)
  const args = contract === 'LegacyProbe' ? [] : [chain.contracts.ismpHost.address]
  const hash = await client.deployContract({ abi, bytecode, args })
  const { contractAddress } = await client.getTransactionReceipt({ hash })
  const side = sideOf(devnet, chain, contractAddress, contract)
  await client.writeContract({
    ...side.token,
    functionName: 'transfer',
    args: [contractAddress, side.dollars(1000)],
  })
  return side
}

/** A two-chain devnet with a probe on each, shared by a file and reverted before each test. */
export function shareNetwork(options = {}) {
  const net = {}
  let snapshot = ''
  beforeAll(async () => {
    const devnet = await createDevnet({ chains: { alpha: {}, beta: {} }, ...options })
    net.devnet = devnet
    net.hub = devnet.clients.at(-1).hub
    net.alpha = await deployProbe(devnet, devnet.chains.alpha)
    net.beta = await deployProbe(devnet, devnet.chains.beta)
    net.status = (message) => getMessageStatus(devnet.clients, { message })
    net.settled = async (message) => {
      await devnet.settle()
      return net.status(message)
    }
    net.stalls = async () => (await devnet.relayers.list()).flatMap(({ stalls }) => stalls)
    /** Steps the paused relayers until the message waits for `reason`. */
    net.stepUntil = async (message, reason) => {
      for (let round = 0; round < 20; round++) {
        const status = await net.status(message)
        if (status.waitingFor?.reason === reason) return status
        await devnet.relayers.step(round % 2 ? 'ismp' : 'ismp-consensus')
      }
      throw new Error(`The message never waited for ${reason}.`)
    }
  })
  beforeEach(async () => {
    if (snapshot) await net.devnet.revert(snapshot)
    snapshot = await net.devnet.snapshot()
    await net.alpha.client.setAutomine(true)
    await net.beta.client.setAutomine(true)
    await net.devnet.relayers.resume()
  })
  afterAll(() => net.devnet.close())
  return net
}

export const names = (status) => status.steps.map((step) => step.status)

export const deliveredSteps = [
  'SOURCE',
  'SOURCE_FINALIZED',
  'HYPERBRIDGE_DELIVERED',
  'HYPERBRIDGE_FINALIZED',
  'DESTINATION',
]
