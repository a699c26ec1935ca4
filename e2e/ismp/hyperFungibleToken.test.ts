// The token contracts of @hyperbridge/core 2.3.1, compiled from the package as it is.
import { erc20Abi, maxUint256, parseEther } from 'viem'
import { beforeAll, expect, test } from 'vitest'
import { claimIsmpTimeout, getMessages } from '../../sdk/index.ts'
import { compileFile } from '../support/solidity.ts'
import { shareNetwork, wireId } from './fixture.ts'

const net = shareNetwork({ ismp: { version: 2 } })
const friend = `0x${'11'.repeat(20)}`
const relayerFee = 250_000n
/** Alpha's fee token is the asset: it is locked there, and minted on beta. */
let wrapped
let minted

async function deploy(side, name, args, options) {
  const { client, host, token } = side
  const path = `node_modules/@hyperbridge/core-v2/contracts/apps/${name}.sol`
  const { abi, bytecode } = compileFile(path)[name]
  const hash = await client.deployContract({
    abi,
    bytecode,
    args: [...args, client.account.address],
  })
  const { contractAddress: address } = await client.getTransactionReceipt({ hash })
  const write = (functionName, args, value = 0n) =>
    client.writeContract({ address, abi, functionName, args, value })
  await write('configure', [{ host: host.address, dispatcher: friend, ...options }])
  await client.writeContract({ ...token, functionName: 'approve', args: [address, maxUint256] })
  return { ...side, address, abi, write }
}

beforeAll(async () => {
  const { alpha, beta } = net
  const underlying = alpha.token.address
  wrapped = await deploy(alpha, 'WrappedHyperFungibleToken', [], { underlying, isWeth: false })
  minted = await deploy(beta, 'HyperFungibleToken', ['Bridged dollar', 'bUSD'], {})
  await wrapped.write('addChain', [wireId(minted), minted.address])
  await minted.write('addChain', [wireId(wrapped), wrapped.address])
})

const me = () => net.alpha.client.account.address
const readMinted = (functionName, ...args) =>
  minted.client.readContract({ address: minted.address, abi: erc20Abi, functionName, args })
const lockedAndMinted = async () => [
  await wrapped.balanceOf(wrapped.address),
  await readMinted('totalSupply'),
]
const terms = (to, fields) => ({
  dest: wireId(to),
  to: me(),
  timeout: 0n,
  relayerFee,
  data: '0x',
  ...fields,
})

async function transfer(from, to, fields, value = 0n) {
  const hash = await from.write('send', [terms(to, fields)], value)
  return (await getMessages(net.devnet.clients, { hash }))[0]
}

test('a token is locked and minted, then burned and released', async () => {
  const there = await transfer(wrapped, minted, { amount: 100n })
  expect(await net.settled(there)).toMatchObject({
    outcome: 'delivered',
    message: { fee: relayerFee },
  })
  expect([await lockedAndMinted(), await readMinted('balanceOf', me())]).toEqual([
    [100n, 100n],
    100n,
  ])

  const fields = { amount: 40n, to: friend, relayerFee: 600_000n }
  const { result: coin } = await minted.client.simulateContract({
    address: minted.address,
    abi: minted.abi,
    functionName: 'quote',
    args: [terms(wrapped, fields)],
  })
  expect(coin).toBe(parseEther('0.001'))
  expect((await net.settled(await transfer(minted, wrapped, fields, coin))).outcome).toBe(
    'delivered',
  )
  expect([await lockedAndMinted(), await wrapped.balanceOf(friend)]).toEqual([[60n, 60n], 40n])
})

test('a transfer in either direction is refunded on timeout, with its fee', async () => {
  await net.settled(await transfer(wrapped, minted, { amount: 100n }))
  const holdings = async () => [
    await wrapped.balanceOf(me()),
    await minted.balanceOf(me()),
    await readMinted('balanceOf', me()),
  ]
  const before = await holdings()
  await wrapped.write('pause', [])
  const back = await transfer(minted, wrapped, { amount: 30n, timeout: 600n })
  expect((await net.settled(back)).waitingFor.revert.errorName).toBe('EnforcedPause')
  await net.devnet.relayers.pause()
  await wrapped.write('unpause', [])
  const there = await transfer(wrapped, minted, { amount: 7n, timeout: 600n })
  expect(await lockedAndMinted()).toEqual([107n, 70n])

  await net.devnet.increaseTime(600)
  await claimIsmpTimeout(wrapped.client, { message: there })
  await claimIsmpTimeout(minted.client, { message: back })
  expect([await lockedAndMinted(), await holdings()]).toEqual([[100n, 100n], before])
})

test('a peer that is not known is named in the status', async () => {
  await minted.write('addChain', [wireId(wrapped), friend])
  const { waitingFor } = await net.settled(await transfer(wrapped, minted, { amount: 1n }))
  expect(waitingFor.revert.errorName).toBe('UnauthorizedSource')
})
