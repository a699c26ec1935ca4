import { describe, expect, test } from 'vitest'
import { deliverIsmpMessage } from '../../sdk/index.ts'
import { shareNetwork } from './fixture.ts'

const net = shareNetwork()

/** The two clients that a message from alpha to beta relies on. */
const linkOn = (on) => ({ on, chainId: on === 'hub' ? net.alpha.id : net.beta.id })
const post = () => net.alpha.post(net.beta)

async function holds(on, height) {
  if (on === 'hub')
    return !!(await net.hub('ismp_queryStateCommitment', {
      stateMachine: `EVM-${net.alpha.id}`,
      height,
    }))
  return (
    (await net.beta.readHost('stateMachineCommitmentUpdateTime', {
      stateMachineId: 4009n,
      height,
    })) > 0n
  )
}

test('messages pass after any number of rotations', async () => {
  const { devnet, alpha } = net
  for (const chainId of [alpha.id, 'hub', 'hub']) await devnet.ismp.rotateValidators({ chainId })
  expect((await net.settled(await post())).outcome).toBe('delivered')
  expect(await devnet.ismp.rotateValidators({ chainId: alpha.id })).toBe(2n)
  expect((await net.settled(await post())).outcome).toBe('delivered')
})

describe.each(['hub', 'host'])('the client on the %s', (on) => {
  test('holds each message for its own challenge period, however many follow', async () => {
    const { devnet, beta } = net
    await devnet.ismp.setPeriods({ ...linkOn(on), challengePeriod: 600 })
    const first = await post()
    const { waitingFor } = await net.settled(first)
    expect(waitingFor).toMatchObject({ reason: 'challengePeriod', ...linkOn(on) })
    await expect(deliverIsmpMessage(beta.client, { message: first })).rejects.toMatchObject({
      waitingFor,
    })

    await devnet.increaseTime(400)
    const second = await post()
    await devnet.settle()
    await devnet.increaseTime(201)
    expect((await net.settled(first)).outcome).toBe('delivered')
    expect((await net.status(second)).waitingFor.reason).toBe('challengePeriod')
    expect(await net.stalls()).toEqual([])
  })

  test('expires, says so, and can be restored', async () => {
    const { devnet } = net
    await devnet.ismp.setPeriods({ ...linkOn(on), unbondingPeriod: 86_400 })
    await devnet.increaseTime(86_400)
    const message = await post()
    const { waitingFor } = await net.settled(message)
    expect(waitingFor).toMatchObject({ reason: 'clientExpired', ...linkOn(on) })
    expect(await net.stalls()).toContain(waitingFor.description)
    await devnet.ismp.restoreConsensus(linkOn(on))
    expect((await net.settled(message)).outcome).toBe('delivered')
  })

  test('has a lie vetoed within its challenge period, and goes on', async () => {
    const { devnet } = net
    await devnet.relayers.pause()
    await devnet.ismp.setPeriods({ ...linkOn(on), challengePeriod: 600 })
    const message = await post()
    const { height } = await devnet.ismp.lie(linkOn(on))
    expect(await holds(on, height)).toBe(true)

    await devnet.relayers.resume()
    expect((await net.settled(message)).waitingFor.reason).toBe('challengePeriod')
    expect(await holds(on, height)).toBe(false)
    await devnet.increaseTime(601)
    expect((await net.settled(message)).outcome).toBe('delivered')
    expect(await net.stalls()).toEqual([])
  })

  test('is frozen by a fraud proof when its validators sign rival headers', async () => {
    const { devnet, alpha, beta } = net
    await devnet.ismp.rotateValidators({ chainId: on === 'hub' ? alpha.id : 'hub' })
    const { height } = await devnet.ismp.lie({ ...linkOn(on), equivocate: true })
    await devnet.settle()
    expect(await holds(on, height)).toBe(false)
    const message = await post()
    expect((await net.settled(message)).waitingFor).toMatchObject({
      reason: 'frozen',
      ...linkOn(on),
    })
    if (on === 'hub') expect((await net.settled(await beta.post(alpha))).outcome).toBe('delivered')

    await devnet.ismp.restoreConsensus(linkOn(on))
    expect((await net.settled(message)).outcome).toBe('delivered')
  })
})

test('validators sign no block that is not final', async () => {
  const { devnet, alpha, hub } = net
  await alpha.client.setAutomine(false)
  const head = await alpha.client.getBlockNumber({ cacheTime: 0 })
  const { consensusState } = await hub('ismp_queryStateMachine', `EVM-${alpha.id}`)
  expect(await hub('consensus_proveFinality', consensusState, { minHeight: head })).toBeUndefined()
  expect(await hub('consensus_querySignedHeader', consensusState, head)).toBeUndefined()
  await expect(hub('consensus_queryHeaders', `EVM-${alpha.id}`, head, 0n)).rejects.toThrow(
    'not final',
  )
  await expect(hub('consensus_proveFinality', '0x12', {})).rejects.toThrow('consensus state')
  await expect(devnet.ismp.lie(linkOn('hub'))).rejects.toThrow('no new final block')
})

test('controls check their input', async () => {
  const { devnet, alpha } = net
  await expect(devnet.ismp.setHostFrozen({ chainId: alpha.id, status: 'ice' })).rejects.toThrow(
    '`status`',
  )
  await expect(devnet.ismp.setPeriods({ ...linkOn('hub'), unbondingPeriod: 5 })).rejects.toThrow(
    'at least a day',
  )
  await expect(devnet.ismp.rotateValidators({ chainId: 5 })).rejects.toMatchObject({
    name: 'UnknownChainError',
  })
  await expect(devnet.ismp.lie()).rejects.toMatchObject({ name: 'InvalidArgumentError' })
})
