// The runtime's rules, through its JSON-RPC, against EVM chains that these tests make up.
import {
  bytesToHex,
  concat,
  custom,
  hexToBytes,
  keccak256,
  slice,
  stringify,
  stringToHex,
  toHex,
  toRlp,
  trim,
  zeroHash,
} from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import { eachFlipped, flip } from '../../e2e/ismp/proofs.ts'
import { createIsmpHubClient } from '../../sdk/ismp/hubClient.ts'
import { toWord } from '../../sdk/ismp/slots.ts'
import { submitSigned } from '../../sdk/ismp/submitSigned.ts'
import { version1 } from '../../sdk/ismp/version1.ts'
import { systemAccount } from '../network/accounts.ts'
import { initialConsensusState, validatorKeys } from '../network/ismp/roles.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { verifyProof } from '../trie/proof.ts'
import { Trie } from '../trie/trie.ts'
import { consensusCalls, createConsensusClient } from './consensus/calls.ts'
import {
  encodeFinalityProof,
  encodeSignedHeader,
  handoverDigest,
  headerDigest,
} from './consensus/votes.ts'
import { evmClientId, hubConfig, hubStateMachine } from './hub.ts'
import { createRuntimeRpc } from './rpc.ts'
import { IsmpRuntime } from './runtime.ts'

const [admin, ...fishermen] = ['admin', 'one', 'two'].map(systemAccount)
const host = `0x${'05'.repeat(20)}`
const relayer = `0x${'07'.repeat(20)}`
const app = `0x${'0a'.repeat(20)}`
const { commitment } = version1
const idOf = (chain) => toHex(Number(chain.slice(4)), { size: 4 })
const clientFor = (stateMachine) => ({
  consensusStateId: idOf(stateMachine),
  clientId: evmClientId,
  consensusState: initialConsensusState(stateMachine, systemAccount),
  unbondingPeriod: 5000n,
  stateMachines: [{ stateMachine, challengePeriod: 0n, host }],
})

let now = 0n
let nextHeight = 0n
let store = createMemoryStore()
let hub = undefined as never

async function open(config = {}) {
  const base = hubConfig({
    version: 1,
    admin: admin.address,
    fishermen: fishermen.map(({ address }) => address),
  })
  const runtime = await IsmpRuntime.open({
    config: { ...base, ...config },
    store,
    now: () => now,
    async genesis(state) {
      for (const chain of ['EVM-1', 'EVM-2']) await createConsensusClient(state, clientFor(chain))
    },
  })
  const request = createRuntimeRpc(runtime, consensusCalls)
  hub = createIsmpHubClient({ transport: custom({ request }, { retryCount: 0 }) }).hub
}

beforeEach(async () => {
  now = 1000n
  nextHeight = 10n
  store = createMemoryStore()
  await open()
})

/** The rule that refuses a call, or `ok`. */
const outcome = (call) =>
  call.then(
    () => 'ok',
    (error) => error.details.split(':')[0],
  )
const handle = (...messages) => outcome(hub('ismp_handleUnsigned', messages))
const signed = (account, call, args) => outcome(submitSigned(hub, account, call, args))
const setChallengePeriod = (stateMachine, challengePeriod, by = admin) =>
  signed(by, 'update_consensus_state', {
    consensusStateId: idOf(stateMachine),
    challengePeriods: [{ stateMachine, challengePeriod }],
  })

function headerOf({ height = nextHeight++, stateRoot = zeroHash, parentHash = zeroHash } = {}) {
  return toRlp([
    parentHash,
    '0x',
    '0x',
    stateRoot,
    '0x',
    '0x',
    '0x',
    '0x',
    toHex(height, { size: 1 }),
    '0x',
    '0x',
    toHex(now, { size: 2 }),
  ])
}

async function sign(stateMachine, header, { setId = 0n, seats = [0, 1, 2] } = {}) {
  const hash = headerDigest({ stateMachine, setId }, header)
  const members = validatorKeys(stateMachine, systemAccount)(setId)
  return {
    header,
    signatures: await Promise.all(seats.map((seat) => members[seat].sign({ hash }))),
  }
}

const consensus = (chain, signed, handovers = []) => ({
  type: 'consensus',
  consensusStateId: idOf(chain),
  proof: encodeFinalityProof({ handovers, signed }),
})

/** Finalizes a block in which the host's storage is `words`. Resolves with a proof of all of it. */
async function finalize(stateMachine, words = []) {
  const hashed = (key) => hexToBytes(keccak256(key))
  let storage = Trie.empty()
  for (const { slot, value } of words)
    storage = await storage.put(hashed(slot), toRlp(trim(value), 'bytes'))
  const account = toRlp(['0x01', '0x', bytesToHex(storage.root()), zeroHash], 'bytes')
  const state = await Trie.empty().put(hashed(host), account)
  const height = nextHeight
  const header = headerOf({ stateRoot: bytesToHex(state.root()) })
  expect(await handle(consensus(stateMachine, await sign(stateMachine, header)))).toBe('ok')
  const nodes = await Promise.all([
    state.prove(hashed(host)),
    ...words.map(({ slot }) => storage.prove(hashed(slot))),
  ])
  return { stateMachine, height, nodes: [...new Set(nodes.flat().map((node) => bytesToHex(node)))] }
}

const sentWords = (packet) => [
  { slot: version1.sentSlot(packet), value: toWord(app) },
  ...version1.sentWords(packet),
  ...(packet.kind === 'getRequest' ? [{ slot: version1.feeSlot(packet), value: '0x07' }] : []),
]
const route = {
  source: stringToHex('EVM-1'),
  dest: stringToHex('EVM-2'),
  nonce: 0n,
  from: app,
  timeoutTimestamp: 2000n,
}
const post = (fields = {}) => ({
  kind: 'postRequest',
  request: { ...route, to: app, body: '0x01', ...fields },
})
const responseTo = ({ request }, timeoutTimestamp = 2000n) => ({
  kind: 'postResponse',
  request,
  response: '0x02',
  timeoutTimestamp,
})

async function proven(packets, chain = packets[0].kind === 'postResponse' ? 'EVM-2' : 'EVM-1') {
  return {
    type: 'post',
    packets,
    proof: await finalize(chain, packets.flatMap(sentWords)),
    relayer,
  }
}

async function freeze(chain) {
  const rivals = [zeroHash, keccak256('0x')].map((stateRoot) =>
    sign(chain, headerOf({ height: 5n, stateRoot })),
  )
  const [first, second] = (await Promise.all(rivals)).map(encodeSignedHeader)
  expect(await handle({ type: 'fraudProof', consensusStateId: idOf(chain), first, second })).toBe(
    'ok',
  )
}

async function receiptOf(packet) {
  const { head } = await hub('ismp_queryChain')
  const key = version1.hubReceiptKey(packet)
  const { proof } = await hub('ismp_queryChildTrieProof', head.height, [key])
  const value = await verifyProof(
    hexToBytes(head.stateRoot),
    hexToBytes(key),
    proof.map((node) => hexToBytes(node)),
  )
  return value && bytesToHex(value)
}

/** The checks that every state proof meets, for the one at `field` of a message that is otherwise valid. */
async function expectProofChecks(message, field = 'proof') {
  const proof = message[field]
  const withProof = (fields) => handle({ ...message, [field]: { ...proof, ...fields } })
  for (const nodes of eachFlipped(proof.nodes, 3))
    expect(await withProof({ nodes })).toBe('InvalidProof')
  if (field === 'proof') expect(await withProof({ height: 200n })).toBe('StateCommitmentNotFound')
  if (message.type !== 'get')
    expect(await withProof({ stateMachine: 'EVM-9' })).toBe('UnknownConsensusClient')

  now += 10n
  const elapsed = now - (await hub('ismp_queryStateMachineUpdateTime', proof))
  await setChallengePeriod(proof.stateMachine, elapsed)
  expect(await handle(message)).toBe('ChallengePeriodNotElapsed')
  now++
  await freeze(proof.stateMachine)
  expect(await handle(message)).toBe('ConsensusClientFrozen')
  expect(await signed(admin, 'create_consensus_client', clientFor(proof.stateMachine))).toBe('ok')
  await setChallengePeriod(proof.stateMachine, elapsed)
}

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

    now = 1999n
    expect(await handle(await timeout(dest))).toBe('MessageNotTimedOut')
    now = 2000n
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

describe('as a chain with modules', () => {
  const own = stringToHex('SUBSTRATE-solo')
  const log = []
  const module = {
    async onAccept(request, { storage, dispatcher }) {
      await storage.set('0x01', concat([(await storage.get('0x01')) ?? '0x', request.body]))
      await dispatcher.dispatchPostResponse({
        request,
        response: await storage.get('0x01'),
        timeout: 0n,
      })
      await dispatcher.dispatchPost({ dest: 'EVM-1', to: app, body: '0x', timeout: 50n })
      if (request.body === '0xff') throw new Error('no')
    },
    onResponse: async ({ response }) => void log.push(response),
    onTimeout: async ({ kind }) => void log.push(kind),
  }
  const toModule = (fields) => post({ dest: own, to: '0x99', ...fields })
  const lastEvents = async () =>
    (await hub('ismp_queryBlock', (await hub('ismp_queryChain')).head.height)).events
  const packetOf = async (events, kind) =>
    (await hub('ismp_queryMessage', events.find(({ type }) => type === kind).commitment)).packet

  beforeEach(() =>
    open({
      stateMachine: 'SUBSTRATE-solo',
      forwards: false,
      proxy: 'EVM-2',
      router: (id) => (id === '0x99' ? module : undefined),
    }),
  )

  test('a callback that throws leaves no receipt, no storage and no message', async () => {
    for (const packet of [toModule({ body: '0xff' }), toModule({ to: '0x98' })]) {
      const message = await proven([packet])
      const { head } = await hub('ismp_queryChain')
      expect(await handle(message)).toBe('ok')
      expect(await lastEvents()).toMatchObject([{ type: 'PostRequestFailed' }])
      expect((await hub('ismp_queryChain')).head).toMatchObject({
        stateRoot: head.stateRoot,
        overlayRoot: zeroHash,
      })
    }
  })

  test('a module answers, sends, and hears of responses and timeouts', async () => {
    const accept = async (fields) => {
      await handle(await proven([toModule(fields)]))
      return lastEvents()
    }
    const answered = await packetOf(await accept({ body: '0x01' }), 'PostRequest')
    const events = await accept({ body: '0x02', nonce: 1n })
    expect((await packetOf(events, 'PostResponse')).response).toBe('0x0102')

    expect(await handle(await proven([responseTo(answered)], 'EVM-1'))).toBe('ok')
    now += 50n
    const packets = [await packetOf(events, 'PostRequest')]
    expect(await handle({ type: 'timeout', packets, proof: await finalize('EVM-1') })).toBe('ok')
    expect(log).toEqual(['0x02', 'postRequest'])
  })

  test('it forwards nothing, and its proxy speaks only for chains that it does not follow', async () => {
    expect(await handle(await proven([post()]))).toBe('InvalidMessageDestination')
    const distant = toModule({ source: stringToHex('EVM-9') })
    expect(await handle(await proven([distant], 'EVM-1'))).toBe('WrongProofSource')
    expect(await handle(await proven([distant], 'EVM-2'))).toBe('ok')
    expect(await handle(await proven([toModule({})], 'EVM-2'))).toBe('WrongProofSource')
  })
})

describe('consensus', () => {
  const latest = () => hub('ismp_queryStateMachineLatestHeight', 'EVM-1')

  test('more than two thirds must sign, each once, and no byte may change', async () => {
    const good = await sign('EVM-1', headerOf())
    const bad = [
      await sign('EVM-1', good.header, { seats: [0, 1] }),
      await sign('EVM-1', good.header, { seats: [0, 1, 1] }),
      await sign('EVM-2', good.header),
      { ...good, header: flip(good.header) },
      ...[7, 40, 64].flatMap((at) =>
        eachFlipped(good.signatures, at).map((signatures) => ({ ...good, signatures })),
      ),
    ]
    for (const signed of bad)
      expect(await handle(consensus('EVM-1', signed))).toBe('InvalidConsensusProof')
    const update = consensus('EVM-1', good)
    expect(await handle({ ...update, proof: flip(update.proof) })).toBe('InvalidConsensusProof')
    expect(await handle(consensus('EVM-9', good))).toBe('UnknownConsensusClient')
    expect(await handle(consensus('EVM-1', good))).toBe('ok')
    expect(await latest()).toBe(10n)
    expect(await handle(consensus('EVM-1', good))).toBe('InvalidConsensusProof')
  })

  test('a set hands over to the next, and then has no say', async () => {
    const keys = validatorKeys('EVM-1', systemAccount)
    const validators = keys(1n).map(({ address }) => address)
    const hash = handoverDigest({ stateMachine: 'EVM-1', setId: 0n }, validators)
    const signatures = await Promise.all(keys(0n).map((member) => member.sign({ hash })))
    const signed = await sign('EVM-1', headerOf(), { setId: 1n })
    for (const changed of eachFlipped(signatures, 40))
      expect(await handle(consensus('EVM-1', signed, [{ validators, signatures: changed }]))).toBe(
        'InvalidConsensusProof',
      )
    expect(await handle(consensus('EVM-1', signed, [{ validators, signatures }]))).toBe('ok')
    expect(await handle(consensus('EVM-1', await sign('EVM-1', headerOf())))).toBe(
      'InvalidConsensusProof',
    )
  })

  test('expiry stops updates alone, and an admin can start the client again', async () => {
    const message = await proven([post({ timeoutTimestamp: 0n })])
    expect(await signed(admin, 'create_consensus_client', clientFor('EVM-1'))).toBe(
      'DuplicateConsensusClient',
    )
    now += 5000n
    const update = consensus('EVM-1', await sign('EVM-1', headerOf()))
    expect(await handle(update)).toBe('ConsensusClientExpired')
    expect(await handle(message)).toBe('ok')
    expect(await signed(admin, 'create_consensus_client', clientFor('EVM-1'))).toBe('ok')
    expect(await handle(update)).toBe('ok')
  })

  test('only two valid rival headers freeze a client', async () => {
    const first = await sign('EVM-1', headerOf({ height: 5n }))
    const rival = await sign('EVM-1', headerOf({ height: 5n, parentHash: keccak256('0x') }))
    const forged = eachFlipped(rival.signatures, 40).map((signatures) => ({ ...rival, signatures }))
    for (const second of [first, await sign('EVM-1', headerOf()), ...forged]) {
      const [a, b] = [first, second].map(encodeSignedHeader)
      expect(
        await handle({ type: 'fraudProof', consensusStateId: idOf('EVM-1'), first: a, second: b }),
      ).toBe('InvalidFraudProof')
    }
    await freeze('EVM-1')
    expect(await handle(consensus('EVM-1', first))).toBe('ConsensusClientFrozen')
  })

  test('an old header is taken by its ancestry', async () => {
    const headers = [headerOf({ height: 3n })]
    for (const height of [4n, 5n])
      headers.unshift(headerOf({ height, parentHash: keccak256(headers[0]) }))
    const ancestry = (headers) => handle({ type: 'ancestry', stateMachine: 'EVM-1', headers })
    expect(await ancestry(headers)).toBe('StateCommitmentNotFound')
    await handle(consensus('EVM-1', await sign('EVM-1', headers[0])))
    for (const changed of eachFlipped(headers))
      expect(await ancestry(changed)).toBe('InvalidAncestry')
    expect(await ancestry(headers)).toBe('ok')
    expect(
      await hub('ismp_queryStateMachineUpdateTime', { stateMachine: 'EVM-1', height: 3n }),
    ).toBe(now)
    expect(await latest()).toBe(5n)
  })

  test('two different fishermen erase a commitment', async () => {
    await finalize('EVM-1')
    const message = await proven([post()])
    const veto = (by) => signed(by, 'veto_state_commitment', { stateMachine: 'EVM-1', height: 11n })
    expect([await veto(admin), await veto(fishermen[0]), await veto(fishermen[0])]).toEqual([
      'BadOrigin',
      'ok',
      'DuplicateVeto',
    ])
    expect(await latest()).toBe(11n)
    expect(await veto(fishermen[1])).toBe('ok')
    expect(await latest()).toBe(10n)
    expect(await handle(message)).toBe('StateCommitmentNotFound')
  })

  test('admin calls refuse strangers, replays and other chains', async () => {
    expect(await setChallengePeriod('EVM-1', 9n, fishermen[0])).toBe('BadOrigin')
    expect(await signed(fishermen[0], 'create_consensus_client', clientFor('EVM-3'))).toBe(
      'BadOrigin',
    )
    expect(await signed(admin, 'constructor', {})).toBe('UnknownCall')
    const submit = async (stateMachine) => {
      const message = stringify({
        stateMachine,
        nonce: 0n,
        call: 'create_consensus_client',
        args: clientFor('EVM-3'),
      })
      return outcome(hub('ismp_submitSigned', message, await admin.signMessage({ message })))
    }
    expect([
      await submit('KUSAMA-1'),
      await submit(hubStateMachine),
      await submit(hubStateMachine),
    ]).toEqual(['BadOrigin', 'ok', 'BadNonce'])
  })
})

test('blocks are stored whole or not at all, and old ones still answer queries', async () => {
  const before = await hub('ismp_queryConsensusState', undefined, idOf('EVM-1'))
  const message = await proven([post()])
  const { write } = store
  store.write = async () => Promise.reject(new Error('full'))
  expect(await handle(message)).not.toBe('ok')
  store.write = write
  expect(await handle(message)).toBe('ok')
  await handle(await proven([post({ nonce: 1n })]))
  const chain = await hub('ismp_queryChain')

  await open()
  const id = commitment(post())
  expect(await hub('ismp_queryChain')).toEqual(chain)
  expect(await hub('ismp_queryConsensusState', 1n, idOf('EVM-1'))).toBe(before)
  expect(await hub('ismp_queryChallengePeriod', 'EVM-1')).toBe(0n)
  expect(await hub('ismp_queryMmrProof', 3n, { Requests: [id] })).toMatchObject({
    leafCount: 1n,
    multiproof: [],
  })
  await expect(hub('ismp_queryMmrProof', 2n, { Requests: [id] })).rejects.toThrow('not in the MMR')
  expect(await hub('ismp_queryEvents', 2n, 3n)).toMatchObject({
    2: [{ type: 'StateMachineUpdated', stateMachine: 'EVM-1', height: 10n }],
    3: [{ type: 'PostRequestHandled' }, { type: 'PostRequest', commitment: id }],
  })
  expect(
    (await hub('ismp_queryEventsWithMetadata', 5n, 99n)).map(({ meta }) => meta.transactionHash),
  ).toEqual(Array(2).fill(chain.head.callHash))
  await expect(hub('ismp_queryStateProof', 99n, [])).rejects.toThrow('no block 99')
  await expect(hub('ismp_handleUnsigned', [{ ...message, packets: [] }])).rejects.toThrow(
    'at least one',
  )
})
