import { keccak256, parseUnits, stringToHex, zeroAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import {
  accountKey,
  claimIsmpTimeout,
  decodeAccountValue,
  decodeSlotValue,
  deliverIsmpMessage,
  dispatchGet,
  dispatchPost,
  getMessageStatus,
  getMessages,
  mappingEntryKey,
  storageSlotKey,
  waitForMessage,
} from '../../sdk/index.ts'
import { toWord } from '../../sdk/ismp/slots.ts'
import { deliveredSteps, names, shareNetwork } from './fixture.ts'

const stranger = '0x00000000000000000000000000000000000000aa'

describe.each([1, 2])('version %i', (version) => {
  const net = shareNetwork({ ismp: { version } })
  const hasResponses = version === 1

  describe('POST', () => {
    test('goes from a wallet to a contract, with evidence for each step', async () => {
      const { devnet, alpha, beta, hub } = net
      const message = await dispatchPost(alpha.client, {
        targetChain: beta.chain,
        to: beta.probe.address,
        body: stringToHex('hello'),
      })
      const seen = new Set()
      const status = await waitForMessage(devnet.clients, {
        message,
        onStatus: ({ status }) => seen.add(status),
      })

      expect([...seen]).toEqual(deliveredSteps)
      expect(status.outcome).toBe('delivered')
      expect(await beta.callbacks(message)).toEqual(['onAccept'])
      expect(status.steps.map(({ chain }) => chain)).toEqual([
        alpha.id,
        alpha.id,
        'KUSAMA-4009',
        beta.id,
        beta.id,
      ])
      const [, , onHub, ...onBeta] = status.steps
      const block = await hub('ismp_queryBlock', onHub.blockNumber)
      expect(block.header.callHash).toBe(onHub.transactionHash)
      expect(block.events).toContainEqual(
        expect.objectContaining({ type: 'PostRequestHandled', commitment: message.id }),
      )
      for (const { transactionHash: hash, blockNumber } of onBeta)
        expect(await beta.client.getTransactionReceipt({ hash })).toMatchObject({ blockNumber })

      await net.settled(await alpha.post(beta))
      expect((await getMessageStatus(devnet.clients, { id: message.id })).steps).toEqual(
        status.steps,
      )
      expect(await net.stalls()).toEqual([])
    })

    if (hasResponses)
      test('is answered from inside onAccept, and the two are linked', async () => {
        const { devnet, alpha, beta } = net
        await beta.setMood('answers')
        const request = await alpha.post(beta)
        const { response, steps } = await net.settled(request)

        expect(await getMessages(devnet.clients, { hash: steps.at(-1).transactionHash })).toEqual([
          response,
        ])
        const status = await net.status(response)
        expect(status).toMatchObject({ outcome: 'delivered', requestId: request.id })
        expect(names(status)).toEqual(deliveredSteps)
        expect(await alpha.callbacks(response)).toEqual(['onPostResponse'])
      })

    test('each kind is delivered in batches', async () => {
      const { devnet, alpha, beta } = net
      const transactionsOf = async (messages) => {
        await devnet.relayers.resume()
        await devnet.settle()
        const statuses = await Promise.all(messages.map(net.status))
        expect(statuses.map(({ status }) => status)).toEqual(messages.map(() => 'DESTINATION'))
        await devnet.relayers.pause()
        return [2, 4].map(
          (at) => new Set(statuses.map(({ steps }) => steps[at].transactionHash)).size,
        )
      }
      const three = async (send, side) => {
        const messages = [await send(0), await send(1), await send(2)]
        await side.client.mine({ blocks: 2 })
        return messages
      }
      await devnet.relayers.pause()
      const requests = await three(() => alpha.post(beta), alpha)
      expect(await transactionsOf(requests)).toEqual([1, 1])
      if (hasResponses)
        expect(await transactionsOf(await three((at) => beta.respond(requests[at]), beta))).toEqual(
          [1, 1],
        )
      expect(await transactionsOf(await three(() => alpha.get(beta), alpha))).toEqual([1, 1])
    })

    test('with no timeout is delivered after any wait', async () => {
      const { devnet, alpha, beta } = net
      await devnet.relayers.pause()
      const message = await alpha.post(beta)
      await devnet.increaseTime(100 * 365 * 86_400)
      await expect(claimIsmpTimeout(alpha.client, { message })).rejects.toThrow('It has no timeout')
      await devnet.relayers.resume()
      expect((await net.settled(message)).outcome).toBe('delivered')
    })

    test('to an address without code waits until there is some', async () => {
      const { alpha, beta } = net
      const message = await alpha.post(beta, { to: stranger })
      expect((await net.settled(message)).waitingFor.reason).toBe('noReceiver')
      await beta.client.setCode({ address: stranger, bytecode: '0x00' })
      expect((await net.settled(message)).outcome).toBe('delivered')
    })

    test.each([
      [{ dest: stringToHex('EVM-5') }, 'does not serve "EVM-5"'],
      [{ dest: stringToHex('nowhere') }, 'does not serve "nowhere"'],
      [{ to: '0x1234' }, 'not 20 bytes'],
    ])('that a contract misaddresses says why, and can be timed out: %o', async (fields, why) => {
      const { devnet, alpha, beta } = net
      const message = await alpha.post(beta, { ...fields, timeout: 100n })
      expect((await net.settled(message)).waitingFor).toEqual({
        reason: 'undeliverable',
        description: expect.stringContaining(why),
      })
      await devnet.increaseTime(100)
      await claimIsmpTimeout(alpha.client, { message })
      expect(await alpha.callbacks(message)).toEqual(['onPostRequestTimeout'])
    })

    test('with a zero payer is reported as stranded', async () => {
      const message = await net.alpha.post(net.beta, { payer: zeroAddress })
      expect((await net.settled(message)).waitingFor.description).toContain('zero address')
      await expect(deliverIsmpMessage(net.beta.client, { message })).rejects.toThrow('zero address')
    })
  })

  describe('GET', () => {
    test('reads slots, mapping entries and accounts, absent ones included', async () => {
      const { devnet, alpha, beta } = net
      const { address } = beta.probe
      const keys = {
        // OpenZeppelin's ERC20 keeps balances at slot 0 and allowances at slot 1.
        balance: mappingEntryKey({ address: beta.token.address, slot: 0, key: address }),
        allowance: mappingEntryKey({
          address: beta.token.address,
          slot: 1,
          key: [devnet.accounts[0].address, stranger],
        }),
        empty: storageSlotKey({ address, slot: 77 }),
        hostSlot: toWord(version === 1 ? 9 : 7),
        account: accountKey(address),
        nobody: accountKey(stranger),
        nobodysSlot: storageSlotKey({ address: stranger, slot: 0 }),
      }
      await beta.client.writeContract({
        ...beta.token,
        functionName: 'approve',
        args: [stranger, 5n],
      })
      const message = await dispatchGet(alpha.client, {
        targetChain: beta.chain,
        keys: Object.values(keys),
      })
      const status = await net.settled(message)

      expect(names(status)).toEqual(deliveredSteps)
      expect(status.values.map(({ key }) => key)).toEqual(Object.values(keys).toSorted())
      const read = (name) => status.values.find(({ key }) => key === keys[name]).value
      expect(decodeSlotValue(read('balance'))).toBe(beta.dollars(1000))
      expect(decodeSlotValue(read('allowance'))).toBe(5n)
      expect(decodeSlotValue(read('hostSlot'))).toBe(BigInt(beta.token.address))
      expect(['empty', 'nobody', 'nobodysSlot'].map(read)).toEqual(['0x', '0x', '0x'])
      expect(decodeAccountValue(read('account'))).toMatchObject({
        nonce: 1n,
        balance: 0n,
        codeHash: keccak256(await beta.client.getCode({ address })),
      })
    })

    test('reads the height that it names, in the past or the future', async () => {
      const { alpha, beta } = net
      const moodAt = async (message) =>
        decodeSlotValue((await net.settled(message)).values[0].value)
      await beta.setMood('costly')
      const height = await beta.client.getBlockNumber({ cacheTime: 0 })
      await beta.setMood('answers')
      await beta.client.mine({ blocks: 5 })
      expect(await moodAt(await alpha.get(beta))).toBe(3n)
      expect(await moodAt(await alpha.get(beta, { height }))).toBe(2n)
      expect(await moodAt(await alpha.get(beta, { height: 0n }))).toBe(0n)

      const early = await alpha.get(beta, { height: height + 30n })
      expect((await net.settled(early)).waitingFor).toMatchObject({
        reason: 'targetHeight',
        blockNumber: height + 30n,
      })
      await beta.client.mine({ blocks: 30 })
      expect(await moodAt(early)).toBe(3n)
      expect(await alpha.callbacks(early)).toEqual(['onGetResponse'])
    })
  })

  describe('timeouts', () => {
    const fee = parseUnits('2', version === 1 ? 18 : 6)
    const kinds = {
      post: async () => [net.alpha, await net.alpha.post(net.beta, { timeout: 600n, fee })],
      get: async () => [net.alpha, await net.alpha.get(net.beta, { timeout: 600n, fee })],
      async response() {
        const request = await net.alpha.post(net.beta)
        await deliverIsmpMessage(net.beta.client, { message: request })
        return [net.beta, await net.beta.respond(request, { timeout: 600n, fee })]
      },
    }
    const hubSteps = ['DESTINATION_FINALIZED_TIMEOUT', 'HYPERBRIDGE_TIMED_OUT']

    test.each([
      ['post', false, 'onPostRequestTimeout'],
      ['post', true, 'onPostRequestTimeout'],
      ...(hasResponses ? [false, true] : []).map((on) => ['response', on, 'onPostResponseTimeout']),
      ['get', false, 'onGetTimeout'],
    ])('%s, on the hub: %s', async (kind, isOnHub, callback) => {
      const { devnet } = net
      await devnet.relayers.pause()
      const [sender, message] = await kinds[kind]()
      const receiver = sender === net.alpha && kind === 'post' ? net.beta : net.alpha
      if (isOnHub) await net.stepUntil(message, 'delivery')
      await expect(claimIsmpTimeout(sender.client, { message })).rejects.toThrow('has not passed')

      await devnet.increaseTime(600)
      await devnet.relayers.resume()
      expect(await net.settled(message)).toMatchObject({
        status: 'PENDING_TIMEOUT',
        waitingFor: { reason: 'timeoutClaim' },
      })
      await expect(deliverIsmpMessage(receiver.client, { message })).rejects.toThrow(
        'Claim the timeout',
      )
      const before = await sender.balanceOf(sender.probe.address)
      await claimIsmpTimeout(sender.client, { message })

      const status = await net.settled(message)
      expect(status.outcome).toBe('timedOut')
      expect(names(status)).toEqual([
        ...deliveredSteps.slice(0, isOnHub ? 4 : 2),
        'PENDING_TIMEOUT',
        ...(isOnHub ? hubSteps : []),
        'HYPERBRIDGE_FINALIZED_TIMEOUT',
        'TIMED_OUT',
      ])
      expect(await sender.callbacks(message)).toEqual([callback])
      expect((await sender.balanceOf(sender.probe.address)) - before).toBe(fee)
      await expect(claimIsmpTimeout(sender.client, { message })).rejects.toThrow(
        'already timed out',
      )

      if (kind !== 'response') return
      expect((await net.settled(await sender.respond(message))).outcome).toBe('delivered')
    })

    test('a timeout callback that reverts leaves the timeout to be claimed again', async () => {
      const { devnet, alpha } = net
      await devnet.relayers.pause()
      const [, message] = await kinds.post()
      await alpha.setMood('reverts')
      await devnet.increaseTime(600)
      await expect(claimIsmpTimeout(alpha.client, { message })).rejects.toMatchObject({
        waitingFor: { reason: 'callbackReverts', revert: { description: 'not now' } },
      })
      await alpha.setMood('fine')
      const { call } = (await net.status(message)).waitingFor
      await alpha.setMood('reverts')
      await alpha.client.sendTransaction({ to: call.to, data: call.data, gas: 3_000_000n })
      expect(await alpha.readHost('requestCommitments', message.id)).toMatchObject({ fee })

      await alpha.setMood('fine')
      await claimIsmpTimeout(alpha.client, { message })
      expect(await alpha.callbacks(message)).toEqual(['onPostRequestTimeout'])
    })
  })

  test('without a hub client, the status is what the chains show', async () => {
    const { devnet, alpha, beta } = net
    const status = (message) => getMessageStatus([alpha.client, beta.client], { message })
    await devnet.relayers.pause()
    const [message, late] = [await alpha.post(beta), await alpha.post(beta, { timeout: 60n })]
    await alpha.client.mine({ blocks: 2 })
    expect(await status(message)).toMatchObject({
      status: 'SOURCE_FINALIZED',
      waitingFor: { reason: 'noHubClient' },
    })

    await devnet.increaseTime(60)
    await deliverIsmpMessage(beta.client, { message })
    expect(names(await status(message))).toEqual(['SOURCE', 'SOURCE_FINALIZED', 'DESTINATION'])
    expect((await status(late)).status).toBe('PENDING_TIMEOUT')
    await claimIsmpTimeout(alpha.client, { message: late })
    expect((await status(late)).outcome).toBe('timedOut')
  })
})
