// The rules that version 2 changes on the hub.
import { concat, encodeAbiParameters, parseAbiParameters, size, toHex } from 'viem'
import { describe, expect, test } from 'vitest'
import {
  claimIsmpTimeout,
  deliverIsmpMessage,
  dispatchPost,
  storageSlotKey,
} from '../../sdk/index.ts'
import { submitSigned } from '../../sdk/ismp/submitSigned.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { shareNetwork } from './fixture.ts'

const net = shareNetwork({ ismp: { version: 2, bandwidth: true } })
const app = () => ({ chainId: net.alpha.id, app: net.alpha.probe.address })
const account = () => net.hub('ismp_queryBandwidth', `EVM-${net.alpha.id}`, app().app)
const grant = (bytes, more = {}) => net.devnet.ismp.grantBandwidth({ ...app(), bytes, ...more })
const exempt = (isExempt) => net.devnet.ismp.setBandwidthExempt({ ...app(), isExempt })
/** An offset, seven head words, and five fields of a length and one word each. */
const postSize = 32 * (1 + 7 + 5 * 2)

describe('bandwidth', () => {
  test('that is short holds a POST, and the status says by how much', async () => {
    const { alpha, beta } = net
    await grant(postSize - 1)
    const message = await alpha.post(beta)
    const waitingFor = {
      reason: 'bandwidth',
      app: alpha.probe.address,
      needed: BigInt(postSize),
      available: BigInt(postSize - 1),
    }
    expect(await net.settled(message)).toMatchObject({ status: 'SOURCE_FINALIZED', waitingFor })
    expect(await net.stalls()).toEqual([expect.stringContaining('InsufficientBandwidth')])
    await expect(deliverIsmpMessage(beta.client, { message })).rejects.toMatchObject({ waitingFor })

    await grant(11, { duration: 1000 })
    expect((await net.settled(message)).outcome).toBe('delivered')
    expect(await account()).toMatchObject({ available: 10n, grants: [{ bytes: 10n }] })
    // The older grant was spent first, so what is left ends with the newer one.
    await net.devnet.increaseTime(1000)
    expect((await account()).available).toBe(0n)
  })

  test('is charged for the answer to a GET', async () => {
    const { alpha, beta } = net
    await beta.setMood('costly')
    const message = await alpha.get(beta)
    const { needed } = (await net.settled(message)).waitingFor
    await grant(Number(needed))
    const { values, outcome } = await net.settled(message)

    const response = parseAbiParameters(
      '((bytes source, bytes dest, uint64 nonce, bytes from, uint64 timeoutTimestamp, bytes[] keys, uint64 height, bytes context) request, (bytes key, bytes value)[] values)',
    )
    expect(Number(needed)).toBe(size(encodeAbiParameters(response, [{ ...message, values }])))
    expect([outcome, (await account()).available]).toEqual(['delivered', 0n])
  })

  test('expires, and what it cannot pay for times out', async () => {
    const { devnet, alpha, beta } = net
    await grant(10_000, { duration: 100 })
    await devnet.increaseTime(100)
    const message = await alpha.post(beta, { timeout: 600n })
    expect((await net.settled(message)).waitingFor).toMatchObject({ available: 0n })
    await devnet.increaseTime(600)
    await claimIsmpTimeout(alpha.client, { message })
    expect(await alpha.callbacks(message)).toEqual(['onPostRequestTimeout'])
  })

  test('is not needed on the allow list, and one app’s want holds up no other', async () => {
    const { devnet, alpha, beta } = net
    await exempt(true)
    await grant(5)
    await devnet.relayers.pause()
    const post = { targetChain: beta.chain, to: beta.probe.address, body: '0x' }
    const [poor, free] = [await dispatchPost(alpha.client, post), await alpha.post(beta)]
    await alpha.client.mine({ blocks: 2 })
    await devnet.relayers.resume()
    expect((await net.settled(free)).outcome).toBe('delivered')
    expect((await net.status(poor)).waitingFor.reason).toBe('bandwidth')
    await exempt(false)
    expect(await account()).toMatchObject({ available: 5n, isExempt: false })
  })

  test('is the admin’s to give, on the hub’s own chains', async () => {
    const args = { stateMachine: 'EVM-1', app: app().app, bytes: 1, duration: 1, isExempt: true }
    for (const call of ['grant_bandwidth', 'set_bandwidth_exempt'])
      await expect(submitSigned(net.hub, systemAccount('ismp'), call, args)).rejects.toThrow(
        'BadOrigin',
      )
    await expect(grant(1, { chainId: 1 })).rejects.toMatchObject({ name: 'UnknownChainError' })
  })
})

test('a POST response, and a GET that repeats a key, are refused', async () => {
  const { alpha, beta, hub } = net
  const key = storageSlotKey({ address: beta.probe.address, slot: 0 })
  const get = await alpha.get(beta, { keys: [key, key] })
  expect((await net.settled(get)).waitingFor.description).toContain('no key twice')

  const post = await alpha.post(beta)
  await net.settled(post)
  const stateMachine = `EVM-${alpha.id}`
  const height = await hub('ismp_queryStateMachineLatestHeight', stateMachine)
  const submit = (type, packet) => {
    const proof = { stateMachine, height, nodes: [] }
    return hub('ismp_handleUnsigned', [
      { type, packets: [packet], proof, valueProof: proof, relayer: alpha.probe.address },
    ])
  }
  const response = {
    kind: 'postResponse',
    request: post.request,
    response: '0x',
    timeoutTimestamp: 0n,
  }
  await expect(submit('get', get)).rejects.toThrow(/MalformedMessage.*no key twice/)
  await expect(submit('post', response)).rejects.toThrow(/MalformedMessage.*no POST responses/)
})

test('an answered GET is filed as a response, and the MMR is proven under its new name', async () => {
  const { alpha, beta, hub } = net
  await exempt(true)
  const message = await alpha.get(beta)
  await net.settled(message)
  const { height } = (await hub('ismp_queryChain')).head
  const { proof } = await hub('ismp_queryStateProof', height, [
    concat([toHex('ResponseReceipts'), message.id]),
  ])
  expect(proof.at(-1)).toContain(systemAccount('ismp').address.slice(2).toLowerCase())
  const { responseId } = await hub('ismp_queryMessage', message.id)
  expect((await hub('mmr_queryProof', height, { Responses: [responseId] })).leaves).toMatchObject([
    { commitment: responseId },
  ])
})

test('one fisherman’s veto is enough, and a host’s fraud is proven as in version 1', async () => {
  const { devnet, alpha, hub } = net
  await devnet.relayers.pause()
  await alpha.client.mine({ blocks: 3 })
  const { height } = await devnet.ismp.lie({ chainId: alpha.id, on: 'hub' })
  const held = () => hub('ismp_queryStateCommitment', { stateMachine: `EVM-${alpha.id}`, height })
  expect(await held()).toBeDefined()
  await devnet.relayers.step('ismp-hub-fisherman-1')
  expect(await held()).toBeUndefined()

  await devnet.ismp.lie({ chainId: alpha.id, on: 'host', equivocate: true })
  await devnet.relayers.resume()
  await devnet.settle()
  expect([await alpha.readHost('frozen'), await net.stalls()]).toEqual([3, []])
})
