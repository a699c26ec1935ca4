import { keccak256, parseEther } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { fundIsmpMessage, toStateMachineId } from '../../sdk/index.ts'
import { proveKeys } from '../../sdk/ismp/relay/hubSteps.ts'
import { submitSigned } from '../../sdk/ismp/submitSigned.ts'
import { version1 } from '../../sdk/ismp/version1.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn } from '../support/devnet.ts'
import { deployProbe, shareNetwork, sideOf } from './fixture.ts'

const net = shareNetwork()
const fee = parseEther('30')
const none = { unclaimed: 0n, accumulated: 0n, withdrawing: 0n, withdrawn: 0n }

const reportOf = async ({ relayers }, name = 'ismp') =>
  (await relayers.list()).find((one) => one.name === name)

async function settledEarnings() {
  await net.devnet.settle()
  return (await reportOf(net.devnet)).earnings
}

const onAlpha = (amounts) => [{ chainId: net.alpha.id, ...none, ...amounts }]

/** A proof of a host's slot at the latest block that the hub holds, which is first brought up to date. */
async function prove(side, slot) {
  const stateMachine = toStateMachineId(side.id)
  const { consensusState, consensusStateId } = await net.hub('ismp_queryStateMachine', stateMachine)
  await side.client.mine({ blocks: 1 })
  const minHeight = await side.client.getBlockNumber({ cacheTime: 0 })
  const proof = await net.hub('consensus_proveFinality', consensusState, { minHeight })
  await net.hub('ismp_handleUnsigned', [{ type: 'consensus', consensusStateId, proof }])
  const height = await net.hub('ismp_queryStateMachineLatestHeight', stateMachine)
  return proveKeys(side.client, height, [slot])
}

async function claimOf(message, source = net.alpha, target = net.beta) {
  return {
    commitments: [message.id],
    sourceProof: await prove(source, version1.feeSlot(message)),
    receiptProof: await prove(target, version1.receiptSlot(message)),
  }
}

const accumulate = (claim) => net.hub('relayer_accumulateFees', claim)

test('by hand, a fee goes through each stage, and waits for a relayer that has left', async () => {
  const { devnet, alpha, beta } = net
  const { relayers } = devnet
  await relayers.configure('ismp', { accumulateFees: false })
  const request = await alpha.post(beta, { fee })
  expect(await settledEarnings()).toEqual(onAlpha({ unclaimed: fee }))
  expect((await reportOf(devnet)).queue).toEqual([{ id: request.id, step: 'claim' }])

  await relayers.remove('ismp')
  await relayers.pause()
  const { address } = await relayers.add({ name: 'ismp' })
  expect(await relayers.accumulate('ismp')).toEqual(onAlpha({ accumulated: fee }))
  expect(await relayers.withdraw('ismp')).toEqual(onAlpha({ withdrawing: fee }))
  expect(await relayers.withdraw('ismp')).toEqual(onAlpha({ withdrawing: fee }))
  await relayers.resume()
  expect(await settledEarnings()).toEqual(onAlpha({ withdrawn: fee }))
  expect(await alpha.balanceOf(address)).toBe(fee)

  await beta.respond(request, { fee: 7n })
  expect((await settledEarnings())[1]).toEqual({ chainId: beta.id, ...none, accumulated: 7n })
})

test('a withdrawal waits for both the minimum and the frequency', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.configure('ismp', { minimumWithdrawalAmount: 60, withdrawalFrequency: 900 })
  await alpha.post(beta, { fee })
  await devnet.settle()
  await devnet.increaseTime(900)
  expect(await settledEarnings()).toEqual(onAlpha({ accumulated: fee }))
  await alpha.post(beta, { fee })
  expect(await settledEarnings()).toEqual(onAlpha({ withdrawn: 2n * fee }))

  await alpha.post(beta, { fee: 2n * fee })
  expect(await settledEarnings()).toEqual(onAlpha({ withdrawn: 2n * fee, accumulated: 2n * fee }))
  await devnet.increaseTime(900)
  expect(await settledEarnings()).toEqual(onAlpha({ withdrawn: 4n * fee }))
})

test('the hub credits a fee once, to the relayer of the receipt, and only on true proofs', async () => {
  const { devnet, alpha, beta, hub } = net
  await devnet.relayers.configure('ismp', { accumulateFees: false })
  await devnet.relayers.pause()
  const message = await alpha.post(beta, { fee })
  await net.stepUntil(message, 'delivery')
  const early = await claimOf(message)
  await expect(accumulate(early)).rejects.toThrow('NothingToClaim')
  await fundIsmpMessage(alpha.client, { message, amount: 5n })
  await devnet.relayers.resume()
  await devnet.settle()

  const claim = await claimOf(message)
  const { sourceProof, receiptProof } = claim
  const cut = (proof) => ({ ...proof, nodes: proof.nodes.slice(0, -1) })
  for (const [change, refusal] of [
    [{ commitments: [keccak256('0x')] }, 'NothingToClaim'],
    [{ sourceProof: receiptProof }, 'WrongProofSource'],
    [{ receiptProof: sourceProof }, 'WrongProofSource'],
    [{ sourceProof: cut(sourceProof) }, 'InvalidProof'],
    [{ receiptProof: cut(receiptProof) }, 'InvalidProof'],
    [{ receiptProof: { ...receiptProof, height: 999n } }, 'StateCommitmentNotFound'],
  ])
    await expect(accumulate({ ...claim, ...change })).rejects.toThrow(refusal)

  // A proof from before the top-up does not cost the relayer the top-up.
  await accumulate({ ...claim, sourceProof: early.sourceProof })
  expect(await hub('relayer_queryClaimed', message.id)).toBe(fee)
  await accumulate({ ...claim, commitments: [message.id, message.id] })
  await expect(accumulate(claim)).rejects.toThrow('NothingToClaim')
  expect(await devnet.relayers.accumulate('ismp')).toEqual(onAlpha({ accumulated: fee + 5n }))

  const args = { stateMachine: toStateMachineId(alpha.id) }
  await expect(submitSigned(hub, devnet.accounts[1], 'withdraw_fees', args)).rejects.toThrow(
    'NothingToWithdraw',
  )
})

test('a claim outlasts a challenge period, and a reorg that gives the delivery to another', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.configure('ismp', { accumulateFees: false })
  await alpha.post(beta, { fee })
  expect(await settledEarnings()).toEqual(onAlpha({ unclaimed: fee }))
  await devnet.relayers.pause('ismp')
  await beta.client.request({ method: 'anvil_rollback', params: [1] })
  await devnet.ismp.setPeriods({ chainId: beta.id, on: 'hub', challengePeriod: 500 })
  await devnet.relayers.add({ name: 'rival' })
  await devnet.settle()
  expect((await reportOf(devnet, 'rival')).earnings).toEqual(onAlpha({ unclaimed: fee }))

  await devnet.increaseTime(501)
  await devnet.settle()
  expect((await reportOf(devnet, 'rival')).earnings).toEqual(onAlpha({ accumulated: fee }))
  expect(await devnet.relayers.accumulate('ismp')).toEqual([])
})

test('in version 2 the hub pays for a POST, and the host for a GET', async () => {
  const ismp = { version: 2, relayers: [{ name: 'six', margin: 50, withdrawalFrequency: 0 }] }
  const devnet = await openOn(createMemoryStore(), { chains: { alpha: {}, beta: {} }, ismp })
  onTestFinished(() => devnet.close())
  const alpha = await deployProbe(devnet, devnet.chains.alpha)
  const beta = await deployProbe(devnet, devnet.chains.beta)
  await alpha.post(beta, { fee: alpha.dollars(100) })
  await alpha.get(beta, { fee: alpha.dollars(20) })
  const cheap = await alpha.post(beta, { fee: 1n })
  await devnet.settle()

  const { address, earnings, queue } = await reportOf(devnet, 'six')
  expect(earnings).toEqual(onAlpha({ withdrawn: alpha.dollars(100) }))
  expect(await alpha.balanceOf(address)).toBe(alpha.dollars(120))
  expect(queue).toMatchObject([{ id: cheap.id, step: 'unprofitable' }])
  expect(queue[0].shortfall).toBeLessThan(alpha.dollars(1))
})

test('a crash after every write neither loses nor repeats a claim, and a reload keeps the relayers', async () => {
  const database = createMemoryStore()
  const first = await openOn(database, { chains: { alpha: {}, beta: {} } })
  const probes = [
    await deployProbe(first, first.chains.alpha),
    await deployProbe(first, first.chains.beta),
  ]
  const eager = { margin: 5, withdrawalFrequency: 0, minimumWithdrawalAmount: 0 }
  await first.relayers.remove('ismp')
  await first.relayers.add({ name: 'eager', ...eager })
  await first.relayers.pause('eager')
  const { id } = await probes[0].post(probes[1], { fee })
  while ((await reportOf(first, 'eager')).queue[0]?.step !== 'submit') {
    await first.settle()
    await first.relayers.step('eager')
  }
  await first.settle()
  await first.relayers.pause()
  await first.close()

  let lives = 0
  for (let writes = 1; writes > 0; lives++) {
    writes = 0
    const devnet = await openOn(faultyStore(database, () => ++writes > 1))
    expect(writes).toBe(0)
    // Once the store has failed, the devnet refuses calls.
    for (const name of ['eager', 'eager', 'ismp-consensus'])
      await devnet.relayers.step(name).catch(() => {})
    await devnet.close().catch(() => {})
    expect(lives).toBeLessThan(60)
  }

  const devnet = await openOn(database, {
    ismp: { relayers: [{ name: 'ismp' }, { name: 'late' }] },
  })
  const { address, settings, earnings, queue } = await reportOf(devnet, 'eager')
  expect(lives).toBeGreaterThan(15)
  expect(await reportOf(devnet)).toBeUndefined()
  expect(await reportOf(devnet, 'late')).toMatchObject({ isPaused: true, earnings: [] })
  expect([settings, queue]).toMatchObject([eager, []])
  expect(earnings).toEqual(onAlpha({ withdrawn: fee }))
  expect(await sideOf(devnet, devnet.chains.alpha).balanceOf(address)).toBe(fee)
  expect(await sideOf(devnet, devnet.chains.beta).readHost('requestReceipts', id)).toBe(address)
  await devnet.close()
})

test('earnings that are read while a claim is credited count its fee once', async () => {
  const { devnet, alpha, beta } = net
  await devnet.relayers.configure('ismp', { accumulateFees: false })
  const message = await alpha.post(beta, { fee })
  await devnet.settle()
  await accumulate(await claimOf(message))
  expect(await settledEarnings()).toEqual(onAlpha({ accumulated: fee }))

  await alpha.post(beta, { fee })
  await devnet.settle()
  const totals = new Set()
  let isDone = false
  const credit = devnet.relayers.accumulate('ismp').finally(() => {
    isDone = true
  })
  while (!isDone) {
    const [{ unclaimed, accumulated }] = (await reportOf(devnet)).earnings
    totals.add(unclaimed + accumulated)
    await new Promise(setImmediate)
  }
  expect([await credit, [...totals]]).toEqual([onAlpha({ accumulated: 2n * fee }), [2n * fee]])
})
