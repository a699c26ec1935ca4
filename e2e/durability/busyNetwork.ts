// A network with something of every kind in its store. It uses only what the first release had, so
// that any release can write it.
import { keccak256 } from 'viem'
import {
  bridgeYarErc20,
  dispatchGet,
  dispatchPost,
  sendYarTx,
  storageSlotKey,
  teleport,
  toModuleId,
} from '../../sdk/index.ts'
import { walletOf } from '../support/devnet.ts'

export const recipient = '0x00000000000000000000000000000000000b0b00'
/** Its code accepts any call. */
const sink = '0x000000000000000000000000000000000000d0d0'

export function busyOptions(version) {
  const modules = version === 1 ? ['echo', 'tokenGateway'] : ['echo']
  return {
    chains: { alpha: {} },
    ismp: { version, relayTimeouts: true },
    moduleChains: {
      para: { type: 'parachain', id: 2000, modules },
      solo: { type: 'solochain', id: 'solo', modules: ['echo'] },
    },
  }
}

/** Resolves with the outcome that each message must have, by its id. Two minutes pass. */
export async function sendEachKind(devnet) {
  const { alpha, yar } = devnet.chains
  const { para, solo } = devnet.moduleChains
  const wallet = walletOf(devnet, alpha)
  const post = { body: '0x01', fee: 3n, timeout: 0 }
  const echo = { ...post, to: toModuleId('echo') }
  const token = alpha.contracts.feeToken.address
  const keys = [storageSlotKey({ address: token, slot: 2 })]
  const delivered = [
    await sendYarTx(wallet, { targetChain: yar, target: recipient, value: 5n }),
    await bridgeYarErc20(wallet, { targetChain: yar, token, amount: 11n, recipient }),
    await dispatchPost(wallet, { ...post, targetChain: yar, to: sink }),
    await dispatchGet(wallet, { targetChain: yar, keys, timeout: 0 }),
    await dispatchPost(wallet, { ...echo, targetChain: para }),
    await dispatchPost(walletOf(devnet, para), { ...echo, targetChain: solo }),
  ]
  const doomed = [
    await dispatchPost(wallet, { ...post, targetChain: yar, to: recipient, timeout: 100 }),
  ]
  if (alpha.contracts.tokenGateway) {
    const transfer = { targetChain: para, asset: 'YARD', amount: 7n, to: recipient }
    delivered.push(await teleport(wallet, { ...transfer, timeout: 0 }))
    doomed.push(await teleport(wallet, { ...transfer, timeout: 100 }))
  }
  await devnet.increaseTime(120)
  return Object.fromEntries([
    ...delivered.map(({ id }) => [id, 'delivered']),
    ...doomed.map(({ id }) => [id, 'timedOut']),
  ])
}

/** The hash of each system contract's code, by chain and name. */
export async function systemCode(devnet) {
  const hashes = {}
  for (const [key, { id, contracts }] of Object.entries(devnet.chains))
    for (const [name, { address }] of Object.entries(contracts))
      hashes[`${key} ${name} ${address}`] = keccak256(await devnet.client(id).getCode({ address }))
  return hashes
}

/** Leaves the relayers paused, and mining manual. Resolves with what a test can check later. */
export async function makeBusy(devnet) {
  const { alpha, yar } = devnet.chains
  const rpc = ({ id }, method, ...params) => devnet.provider(id).request({ method, params })
  await rpc(yar, 'anvil_setCode', sink, '0x00')
  await devnet.relayers.add({ name: 'rival', latency: 5 })
  await devnet.relayers.configure('ismp', { accumulateFees: false })
  await devnet.relayers.pause()
  const ended = await sendEachKind(devnet)
  await devnet.relayers.resume()
  await devnet.settle()
  const first = await devnet.snapshot()
  await devnet.relayers.remove('rival')
  await devnet.ismp.rotateValidators({ chainId: alpha.id })
  await devnet.settle()
  await devnet.relayers.pause()
  await rpc(alpha, 'evm_mine')
  await rpc(alpha, 'anvil_reorg', 1, [])
  const snapshot = await devnet.snapshot()

  const inFlight = await sendEachKind(devnet)
  for (let round = 0; round < 2; round++)
    for (const name of ['ismp-consensus', 'ismp']) await devnet.relayers.step(name)
  for (const chain of [yar, alpha]) await rpc(chain, 'evm_setAutomine', false)
  await devnet.relayers.step()
  await rpc(alpha, 'anvil_setNextBlockBaseFeePerGas', '0x7')
  const pooled = await walletOf(devnet, alpha).sendTransaction({ to: recipient, value: 1n })

  const heads = {}
  for (const { id } of [alpha, yar]) heads[id] = (await devnet.client(id).getBlock()).hash
  const code = await systemCode(devnet)
  return { heads, code, ended, inFlight, pooled, first, snapshot }
}
