// What the runtime does with messages, through its JSON-RPC.
import { concat, keccak256, slice, stringToHex, toHex } from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import {
  app,
  commitment,
  expectProofChecks,
  finalize,
  handle,
  hub,
  post,
  proven,
  receiptOf,
  relayer,
  responseTo,
  route,
  setNow,
  startAfresh,
} from '../../../e2e/ismp/playedChains.ts'
import { toWord } from '../../../sdk/ismp/slots.ts'
import { version1 } from '../../../sdk/ismp/version1.ts'

beforeEach(startAfresh)

describe('POST', () => {
  test('a request is proven, given a receipt and appended unchanged, once', async () => {
    const packets = [post(), post({ nonce: 1n })]
    const message = await proven(packets)
    await expectProofChecks(message)
    expect(await handle({ ...message, packets: [packets[0], packets[0]] })).toBe('DuplicateMessage')
    expect(await handle({ ...message, packets: [packets[0], post({ nonce: 2n })] })).toBe(
      'InvalidProof',
    )
    expect(await receiptOf(packets[0])).toBeUndefined()

    expect(await handle(message)).toBe('ok')
    expect(await receiptOf(packets[0])).toBe(relayer)
    const commitments = packets.map(commitment)
    expect((await hub('ismp_queryChain')).head.overlayRoot).toBe(keccak256(concat(commitments)))
    expect(
      await hub(
        'ismp_queryRequests',
        commitments.map((commitment) => ({ commitment })),
      ),
    ).toEqual(packets)
    expect(await handle(message)).toBe('DuplicateMessage')
  })

  test.each([
    [{ timeoutTimestamp: 1000n }, 'MessageTimedOut'],
    [{ timeoutTimestamp: 1001n }, 'ok'],
    [{ timeoutTimestamp: 0n }, 'ok'],
    [{ dest: stringToHex('EVM-9') }, 'InvalidMessageDestination'],
    [{ source: stringToHex('EVM-2') }, 'WrongProofSource'],
    [{ dest: stringToHex('EVM-02') }, 'MalformedMessage'],
    [{ to: '0x0a' }, 'MalformedMessage'],
    [{ from: '0x0a' }, 'MalformedMessage'],
    [{ nonce: 2n ** 56n }, 'MalformedMessage'],
  ])('a request with %o: %s', async (fields, expected) => {
    expect(await handle(await proven([post(fields)]))).toBe(expected)
  })

  test('a response needs its request, must be in time, and is taken once', async () => {
    const response = responseTo(post())
    const message = await proven([response])
    expect(await handle(message)).toBe('UnknownMessage')
    await handle(await proven([post()]))
    expect(await handle(await proven([responseTo(post(), 1000n)]))).toBe('MessageTimedOut')
    expect(await handle(await proven([response], 'EVM-1'))).toBe('WrongProofSource')
    expect(await handle(message)).toBe('ok')
    expect(await hub('ismp_queryResponses', [{ commitment: commitment(response) }])).toEqual([
      response,
    ])
    expect(await handle(await proven([responseTo(post(), 3000n)]))).toBe('DuplicateMessage')
  })
})

describe('GET', () => {
  const [low, high] = [toWord(1), toWord(2)]
  async function provenGet(fields = {}) {
    const valueProof = await finalize('EVM-2', [{ slot: high, value: '0x0100' }])
    const request = {
      ...route,
      keys: [high, low],
      height: valueProof.height,
      context: '0x',
      ...fields,
    }
    return { ...(await proven([{ kind: 'getRequest', request }])), type: 'get', valueProof }
  }

  test('is answered once, from two proofs, with values sorted by key', async () => {
    const message = await provenGet()
    await expectProofChecks(message)
    await expectProofChecks(message, 'valueProof')
    expect(await handle(message)).toBe('ok')
    const { responseId } = await hub('ismp_queryMessage', commitment(message.packets[0]))
    const [{ values }] = await hub('ismp_queryResponses', [{ commitment: responseId }])
    expect(values).toEqual([
      { key: low, value: '0x' },
      { key: high, value: '0x820100' },
    ])
    expect(await receiptOf(message.packets[0])).toBe(relayer)
    expect(await handle(message)).toBe('DuplicateMessage')
  })

  test.each([
    [{ timeoutTimestamp: 1000n }, 'MessageTimedOut'],
    [{ source: stringToHex('EVM-2') }, 'WrongProofSource'],
    [{ dest: stringToHex('EVM-1') }, 'WrongProofSource'],
    [{ height: 9n }, 'WrongProofHeight'],
    [{ keys: ['0x01'] }, 'MalformedMessage'],
    [{ keys: [] }, 'MalformedMessage'],
  ])('with %o: %s', async (fields, expected) => {
    expect(await handle(await provenGet(fields))).toBe(expected)
  })

  test('is refused at a height that is not held, or with a key moved into its context', async () => {
    const unheld = await provenGet({ height: 9n })
    expect(await handle({ ...unheld, valueProof: { ...unheld.valueProof, height: 9n } })).toBe(
      'StateCommitmentNotFound',
    )
    const message = await provenGet()
    const recut = {
      kind: 'getRequest',
      request: { ...message.packets[0].request, keys: [high], context: low },
    }
    expect(commitment(recut)).toBe(commitment(message.packets[0]))
    expect(await handle({ ...message, packets: [recut] })).toBe('InvalidProof')
  })

  test('cannot pass for a POST with the same hash', async () => {
    const {
      packets: [get],
      proof,
    } = await provenGet({ height: 0n, keys: [high] })
    const rest = concat([toHex(2000, { size: 8 }), app, high])
    const recut = post({
      timeoutTimestamp: 0n,
      from: slice(rest, 0, 20),
      to: slice(rest, 20, 40),
      body: slice(rest, 40),
    })
    expect(commitment(recut)).toBe(commitment(get))
    expect(await handle({ type: 'post', packets: [recut], proof, relayer })).toBe('InvalidProof')
  })
})

test.each([
  ['request', post(), 'EVM-2', 'EVM-1'],
  ['response', responseTo(post({ timeoutTimestamp: 0n })), 'EVM-1', 'EVM-2'],
])(
  'a %s times out by proof that its destination has no receipt',
  async (kind, packet, dest, other) => {
    const unrelated = [{ slot: toWord(1), value: '0x01' }]
    const timeout = async (chain, words = unrelated) => ({
      type: 'timeout',
      packets: [packet],
      proof: await finalize(chain, words),
    })
    expect(await handle(await timeout(dest))).toBe('UnknownMessage')
    if (kind === 'response')
      await handle(await proven([{ kind: 'postRequest', request: packet.request }]))
    const delivery = await proven([packet])
    await handle(delivery)

    setNow(1999n)
    expect(await handle(await timeout(dest))).toBe('MessageNotTimedOut')
    setNow(2000n)
    expect(await handle(await timeout(other))).toBe('WrongProofSource')
    expect(
      await handle(await timeout(dest, [{ slot: version1.receiptSlot(packet), value: relayer }])),
    ).toBe('InvalidProof')
    const message = await timeout(dest)
    await expectProofChecks(message)
    expect(await handle(message)).toBe('ok')
    expect(await receiptOf(packet)).toBeUndefined()
    expect(await handle(message)).toBe('UnknownMessage')
    expect(await handle(delivery)).toBe('MessageTimedOut')
  },
)
