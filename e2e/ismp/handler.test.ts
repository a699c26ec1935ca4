// The handler's checks on messages, in each version.
import { maxUint64, stringToHex, zeroAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import { at, playHub } from './playedHub.ts'
import { eachFlipped } from './proofs.ts'

describe.each([1, 2])('version %i', (version) => {
  const {
    net,
    commitment,
    attempt,
    send,
    deliveryOf,
    timeoutOf,
    incoming,
    deliveries,
    timeouts,
    terms,
  } = playHub(version)
  const functionsOf = (kinds) =>
    Object.keys(kinds).filter((name) => version === 1 || !name.includes('PostResponse'))

  async function expectCommonChecks(functionName, message) {
    const { devnet, alpha } = net
    const results = []
    for (const status of ['incoming', 'all', 'outgoing', 'none']) {
      await devnet.ismp.setHostFrozen({ chainId: alpha.id, status })
      results.push(await attempt(functionName, message))
    }
    await devnet.ismp.setPeriods({ chainId: alpha.id, on: 'host', challengePeriod: 1000 })
    results.push(await attempt(functionName, message))
    await devnet.increaseTime(1000)
    await alpha.client.mine({ blocks: 1 })
    results.push(await attempt(functionName, message))
    await devnet.ismp.setPeriods({ chainId: alpha.id, on: 'host', challengePeriod: 0 })
    expect(results).toEqual([
      'HostFrozen',
      'HostFrozen',
      'ok',
      'ok',
      'ChallengePeriodNotElapsed',
      'ok',
    ])
  }

  test.each(functionsOf(deliveries))(
    '%s checks the host, the proof and each leaf',
    async (name) => {
      const { alpha } = net
      const packets = [await deliveries[name](), await deliveries[name]()]
      const message = await deliveryOf(packets)
      const withProof = (fields) => ({ ...message, proof: { ...message.proof, ...fields } })
      const withItems = (items) => ({ ...message, requests: items, responses: items })
      const [first, second] = message.requests

      // This also lets the GET's deadline pass, which must not matter.
      await expectCommonChecks(name, message)
      expect(await attempt(name, withProof({ height: at(999n) }))).toBe('StateCommitmentNotFound')
      for (const multiproof of eachFlipped(message.proof.multiproof))
        expect(await attempt(name, withProof({ multiproof }))).toBe('InvalidProof')
      if (version === 1)
        expect(await attempt(name, withItems([first, { ...second, kIndex: 0n }]))).toBe(
          'InvalidProof',
        )
      expect(await attempt(name, withItems([first, first]))).toBe('UnsortedLeaves')

      await alpha.setMood('reverts')
      expect(await send(name, message)).toEqual([])
      await alpha.setMood('fine')
      expect(await send(name, message)).toEqual(Array(2).fill(expect.stringMatching(/Handled$/)))
      expect(await attempt(name, message)).toBe('DuplicateMessage')

      // Even a hub that lists a message twice cannot have it run twice in a batch.
      const repeat = await deliveries[name]()
      expect(await attempt(name, await deliveryOf([repeat, repeat]))).toBe('DuplicateMessage')
    },
  )

  test.each([
    [{ dest: stringToHex('EVM-1') }, 'InvalidMessageDestination'],
    [{ timeoutTimestamp: 1n }, 'MessageTimedOut'],
    [{ timeoutTimestamp: maxUint64 }, 'ok'],
    [{ to: '0x1234' }, 'InvalidAddressLength'],
  ])('a POST request with %o: %s', async (fields, expected) => {
    expect(await attempt('handlePostRequests', await deliveryOf([incoming(fields)]))).toBe(expected)
  })

  test('a POST request to an address without code is skipped, with no receipt', async () => {
    const packet = incoming({ to: `0x${'11'.repeat(20)}` })
    expect(await send('handlePostRequests', await deliveryOf([packet]))).toEqual([])
    expect(await net.alpha.readHost('requestReceipts', commitment(packet))).toBe(zeroAddress)
  })

  test('a GET response must be to a request of this host', async () => {
    const get = await deliveries.handleGetResponses()
    const foreign = { ...get, request: { ...get.request, nonce: 99n } }
    expect(await attempt('handleGetResponses', await deliveryOf([foreign]))).toBe('UnknownMessage')
  })

  test.each(functionsOf(timeouts))(
    '%s checks the deadline, the message and its absence',
    async (name) => {
      const { alpha } = net
      const packets = [await timeouts[name](), await timeouts[name]()]
      const deadline = packets[1].timeoutTimestamp ?? packets[1].request.timeoutTimestamp
      const message = await timeoutOf(packets, { timestamp: deadline })

      await expectCommonChecks(name, message)
      expect(await attempt(name, { ...message, height: at(999n) })).toBe('StateCommitmentNotFound')
      expect(await attempt(name, await timeoutOf([packets[1]], { timestamp: deadline - 1n }))).toBe(
        'MessageNotTimedOut',
      )
      expect(await attempt(name, await timeoutOf([packets[0]], { received: packets }))).toBe(
        'InvalidProof',
      )
      for (const proof of eachFlipped(message.proof, 5))
        expect(await attempt(name, { ...message, proof })).toBe('Incomplete Proof!')

      const before = await alpha.balanceOf(alpha.probe.address)
      await alpha.setMood('reverts')
      expect(await send(name, message)).toEqual([])
      await alpha.setMood('fine')
      expect(await send(name, message)).toEqual(
        Array(2).fill(expect.stringMatching(/TimeoutHandled$/)),
      )
      expect((await alpha.balanceOf(alpha.probe.address)) - before).toBe(2n * terms.fee)
      expect(await attempt(name, message)).toBe('UnknownMessage')
    },
  )

  test('a deadline of zero never passes', async () => {
    const message = await timeoutOf([await net.alpha.post(net.beta)])
    expect(await attempt('handlePostRequestTimeouts', message)).toBe('MessageNotTimedOut')
  })
})
