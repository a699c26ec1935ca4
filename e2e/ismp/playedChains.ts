// A real hub, and two EVM chains that the tests make up.
import {
  bytesToHex,
  custom,
  hexToBytes,
  keccak256,
  stringToHex,
  toHex,
  toRlp,
  trim,
  zeroHash,
} from 'viem'
import { expect } from 'vitest'
import { createIsmpHubClient } from '../../sdk/ismp/hubClient.ts'
import { toWord } from '../../sdk/ismp/slots.ts'
import { submitSigned } from '../../sdk/ismp/submitSigned.ts'
import { version1 } from '../../sdk/ismp/version1.ts'
import { consensusCalls, createConsensusClient } from '../../worker/hub/consensus/calls.ts'
import {
  encodeFinalityProof,
  encodeSignedHeader,
  headerDigest,
} from '../../worker/hub/consensus/votes.ts'
import { evmClientId, hubConfig } from '../../worker/hub/hub.ts'
import { createRuntimeRpc } from '../../worker/hub/rpc.ts'
import { IsmpRuntime } from '../../worker/hub/runtime.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { initialConsensusState, validatorKeys } from '../../worker/network/ismp/roles.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { verifyProof } from '../../worker/trie/proof.ts'
import { Trie } from '../../worker/trie/trie.ts'
import { eachFlipped } from './proofs.ts'

export const [admin, ...fishermen] = ['admin', 'one', 'two'].map(systemAccount)
const host = `0x${'05'.repeat(20)}`
export const relayer = `0x${'07'.repeat(20)}`
export const app = `0x${'0a'.repeat(20)}`
export const { commitment } = version1
export const idOf = (chain) => toHex(Number(chain.slice(4)), { size: 4 })
export const clientFor = (stateMachine) => ({
  consensusStateId: idOf(stateMachine),
  clientId: evmClientId,
  consensusState: initialConsensusState(stateMachine, systemAccount),
  unbondingPeriod: 5000n,
  stateMachines: [{ stateMachine, challengePeriod: 0n, host }],
})

export let now = 0n
let nextHeight = 0n
export let store = createMemoryStore()
export let hub = undefined as never

export async function open(config = {}) {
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

export function setNow(time) {
  now = time
}

export async function startAfresh() {
  now = 1000n
  nextHeight = 10n
  store = createMemoryStore()
  await open()
}

/** The rule that refuses a call, or `ok`. */
export const outcome = (call) =>
  call.then(
    () => 'ok',
    (error) => error.details.split(':')[0],
  )
export const handle = (...messages) => outcome(hub('ismp_handleUnsigned', messages))
export const signed = (account, call, args) => outcome(submitSigned(hub, account, call, args))
export const setChallengePeriod = (stateMachine, challengePeriod, by = admin) =>
  signed(by, 'update_consensus_state', {
    consensusStateId: idOf(stateMachine),
    challengePeriods: [{ stateMachine, challengePeriod }],
  })

export function headerOf({
  height = nextHeight++,
  stateRoot = zeroHash,
  parentHash = zeroHash,
} = {}) {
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

export async function sign(stateMachine, header, { setId = 0n, seats = [0, 1, 2] } = {}) {
  const hash = headerDigest({ stateMachine, setId }, header)
  const members = validatorKeys(stateMachine, systemAccount)(setId)
  return {
    header,
    signatures: await Promise.all(seats.map((seat) => members[seat].sign({ hash }))),
  }
}

export const consensus = (chain, signed, handovers = []) => ({
  type: 'consensus',
  consensusStateId: idOf(chain),
  proof: encodeFinalityProof({ handovers, signed }),
})

/** Finalizes a block in which the host's storage is `words`. Resolves with a proof of all of it. */
export async function finalize(stateMachine, words = []) {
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
export const route = {
  source: stringToHex('EVM-1'),
  dest: stringToHex('EVM-2'),
  nonce: 0n,
  from: app,
  timeoutTimestamp: 2000n,
}
export const post = (fields = {}) => ({
  kind: 'postRequest',
  request: { ...route, to: app, body: '0x01', ...fields },
})
export const responseTo = ({ request }, timeoutTimestamp = 2000n) => ({
  kind: 'postResponse',
  request,
  response: '0x02',
  timeoutTimestamp,
})

export async function proven(
  packets,
  chain = packets[0].kind === 'postResponse' ? 'EVM-2' : 'EVM-1',
) {
  return {
    type: 'post',
    packets,
    proof: await finalize(chain, packets.flatMap(sentWords)),
    relayer,
  }
}

export async function freeze(chain) {
  const rivals = [zeroHash, keccak256('0x')].map((stateRoot) =>
    sign(chain, headerOf({ height: 5n, stateRoot })),
  )
  const [first, second] = (await Promise.all(rivals)).map(encodeSignedHeader)
  expect(await handle({ type: 'fraudProof', consensusStateId: idOf(chain), first, second })).toBe(
    'ok',
  )
}

export async function receiptOf(packet) {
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
export async function expectProofChecks(message, field = 'proof') {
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
