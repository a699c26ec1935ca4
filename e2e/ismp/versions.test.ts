// Where the two versions meet: a contract, or a chain's definition, that is for the other one.
import { createWalletClient, zeroAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import {
  accountKey,
  claimIsmpTimeout,
  deliverIsmpMessage,
  dispatchGet,
  dispatchPost,
  getMessageStatus,
  getMessages,
  listMessages,
} from '../../sdk/index.ts'
import { resolveNetworkOptions } from '../../worker/network/options.ts'
import { deployProbe, shareNetwork } from './fixture.ts'

describe.each([
  [1, 2, 'v2/Probe'],
  [2, 1, 'Probe'],
])('on version %i', (version, other, otherProbe) => {
  const net = shareNetwork({ ismp: { version } })
  const advice = new RegExp(`version ${other} contract, set ismp.version to ${other}`)

  /** A wallet whose chain has these ISMP settings, and names no other clients. */
  function walletWith(ismp, { chain, client }) {
    const crossyard = { ...chain.custom.crossyard, ismp, clients: undefined }
    const transport = net.devnet.transport(chain.id)
    return createWalletClient({
      account: client.account,
      chain: { ...chain, custom: { crossyard } },
      transport,
    })
  }

  test('the other’s contract cannot send, and is told which option to set', async () => {
    const stranger = await deployProbe(net.devnet, net.alpha.chain, otherProbe)
    for (const fee of [0n, 5n])
      await expect(stranger.post(net.beta, { fee })).rejects.toThrow(advice)
    await expect(stranger.get(net.beta)).rejects.toThrow(advice)
  })

  test('a callback that the other’s contract lacks is named in the status', async () => {
    const { devnet, alpha, beta } = net
    const { address } = alpha.probe
    const { probe } = await deployProbe(devnet, alpha.chain, otherProbe)
    await devnet.relayers.pause()
    const [get, post] = [await alpha.get(beta), await alpha.post(beta, { timeout: 60n })]
    await devnet.increaseTime(60)
    await alpha.client.setCode({ address, bytecode: await alpha.client.getCode(probe) })

    const waitingFor = {
      reason: 'wrongVersion',
      version: other,
      description: expect.stringContaining(`Set \`ismp.version\` to ${other}`),
    }
    await expect(claimIsmpTimeout(alpha.client, { message: post })).rejects.toMatchObject({
      waitingFor,
    })
    await devnet.relayers.resume()
    expect(await net.settled(get)).toMatchObject({ waitingFor })

    // A contract that has no callback at all is of neither version.
    await alpha.client.setCode({ address, bytecode: '0x5f5ffd' })
    expect((await net.status(get)).waitingFor.reason).toBe('callbackReverts')
  })

  test('a definition without a version leaves it to the host', async () => {
    const { devnet, alpha, beta } = net
    const fresh = () => [walletWith(undefined, alpha), walletWith({}, beta), devnet.clients.at(-1)]
    await devnet.relayers.pause()
    const clients = fresh()
    const keys = [accountKey(zeroAddress)]
    const get = await dispatchGet(clients[0], { clients, targetChain: beta.id, keys })
    const message = await alpha.post(beta)

    expect(await getMessages(devnet.clients, { hash: get.transactionHash })).toEqual([get])
    expect(await getMessages(fresh(), { hash: message.transactionHash })).toEqual([message])
    expect((await listMessages(fresh(), {})).messages.map(({ id }) => id)).toEqual([
      message.id,
      get.id,
    ])
    const others = fresh()
    await deliverIsmpMessage(others[1], { clients: others, message })
    expect((await getMessageStatus(fresh(), { message })).outcome).toBe('delivered')
  })

  test('a definition with the wrong version is refused before anything is signed', async () => {
    const { alpha, beta } = net
    const post = { targetChain: beta.chain, to: beta.probe.address, body: '0x' }
    await expect(dispatchPost(walletWith({ version: other }, alpha), post)).rejects.toMatchObject({
      name: 'IsmpVersionError',
      message: expect.stringContaining(`Set \`ismp.version\` to ${version}`),
    })
  })
})

test.each([
  [{ version: 2, perByteFee: 1n }, 'ismp.perByteFee: only for ismp.version 1'],
  [{ version: 2, minimumTimeout: 1 }, 'ismp.minimumTimeout: only for ismp.version 1'],
  [{ bandwidth: true }, 'ismp.bandwidth: only for ismp.version 2'],
])('an option of the other version is refused: %o', (ismp, fault) => {
  expect(() => resolveNetworkOptions({ ismp })).toThrow(fault)
})
