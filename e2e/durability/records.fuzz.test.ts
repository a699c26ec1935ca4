import fc from 'fast-check'
import { afterAll, describe, expect, test } from 'vitest'
import { dispatchPost, getMessageStatus, sendYarTx, toModuleId } from '../../sdk/index.ts'
import { packArchive } from '../../worker/store/archive.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { decodeRecord, encodeRecord } from '../../worker/store/records.ts'
import { openOn, walletOf } from '../support/devnet.ts'
import { fuzzing } from '../support/fuzz.ts'
import { mutate, mutation } from '../support/mutation.ts'
import { busyOptions, makeBusy, recipient } from './busyNetwork.ts'

const database = createMemoryStore()
const devnet = await openOn(database, busyOptions(1))
afterAll(() => devnet.close())
await makeBusy(devnet)
const { address } = devnet.chains.alpha.contracts.multicall3
await devnet.contracts.add({ address, name: 'Multicall', abi: [], sources: { 'a.sol': '' } })
await devnet.sources.set('a.sol', '')
const records = new Map(await database.scan(''))

/** Keys that differ only in their hashes, numbers and chains are of one kind. */
const kinds = new Map()
for (const key of records.keys()) {
  const kind = key
    .replace(/(hub|relayChain|moduleChain\/[^/]+)/, 'RUNTIME')
    .replace(/(relayer|updates|validators)\/[^/]+/, '$1/*')
    .replace(/(0x)?[0-9a-f]{16,}(-[0-9a-f]{16,})*|-?\d+/g, '*')
  kinds.set(kind, [...(kinds.get(kind) ?? []), key])
}
const keyOf = (kind) => kinds.get(kind).at(-1)

/** A record's own bytes, or `undefined` for none. The undo log marks which. */
function read(key) {
  const bytes = records.get(key)
  return key.startsWith('undo/') ? bytes.subarray(1) : bytes
}
function damaged(key, bytes) {
  const marked = bytes && key.startsWith('undo/') ? Uint8Array.from([1, ...bytes]) : bytes
  return [...new Map(records).set(key, marked)].filter(([, value]) => value)
}

async function importing(entries) {
  return openOn(createMemoryStore(), { from: await packArchive(entries) })
}
async function opening(entries) {
  const store = createMemoryStore()
  await store.write(new Map(entries))
  return openOn(store)
}
const refusalOf = (opened) =>
  opened.then(
    (copy) => copy.close().then(() => 'accepted'),
    (error) => error.name,
  )

/** New messages of both protocols arrive. */
async function expectToGoOn(copy) {
  const { alpha, yar } = copy.chains
  for (const { id } of [alpha, yar])
    await copy.provider(id).request({ method: 'evm_setAutomine', params: [true] })
  await copy.relayers.resume()
  const wallet = walletOf(copy, alpha, copy.accounts[1])
  const to = toModuleId('echo')
  const messages = [
    await sendYarTx(wallet, { targetChain: yar, target: recipient, value: 1n }),
    await dispatchPost(wallet, { targetChain: copy.moduleChains.para, to, body: '0x', timeout: 0 }),
  ]
  await copy.settle()
  for (const message of messages)
    expect(await getMessageStatus(copy.clients, { message })).toMatchObject({
      outcome: 'delivered',
    })
}

test('the network as it is imports, and goes on', async () => {
  const copy = await importing([...records])
  await expectToGoOn(copy).finally(copy.close)
})

test.each([...kinds.keys()])('an import with the wrong shape in %s is refused', async (kind) => {
  const entries = damaged(keyOf(kind), encodeRecord([{ junk: 1 }]))
  expect(await refusalOf(importing(entries))).toBe('InvalidArchiveError')
})

describe.each([
  ['at import', importing, 'InvalidArchiveError'],
  ['at opening', opening, 'DamagedStorageError'],
])('%s', (_when, open, name) => {
  const json = (key) => decodeRecord(records.get(key))
  const [alpha, hub] = ['data/chain/31401', 'data/ismp/hub']
  const { hash } = json(`${alpha}/head`)
  const hubBlock = `${hub}/block/${json(`${hub}/head`).toString(16).padStart(16, '0')}`
  const ismpCursor = keyOf('data/ismp/relayer/*/cursor/*')

  test.each([
    ['a junk YAR cursor', keyOf('data/yar/cursor/*'), 'junk'],
    ['a YAR cursor beyond the head', keyOf('data/yar/cursor/*'), 1000n],
    ['a junk ISMP cursor', ismpCursor, -1n],
    ['an ISMP cursor beyond the head', ismpCursor, 1000n],
    ['a cursor beyond a parachain', 'data/ismp/relayer/ismp/cursor/-2000', 1000n],
    ['a final block beyond the head', `${alpha}/head`, { hash, finalized: 1000n }],
    ["no head's block", `${alpha}/block/${hash.slice(2)}`, undefined],
    ["a hub's head that is not its last block", `${hub}/head`, 2n],
    ["a hub's head beyond its blocks", `${hub}/head`, 1000n],
    ["no hub's state root", `${hub}/node/${json(hubBlock).header.stateRoot.slice(2)}`, undefined],
    ['a forgotten rotation', keyOf('data/ismp/validators/*/setId'), undefined],
    ['endless rotations', keyOf('data/ismp/validators/*/setId'), 2n ** 60n],
    ['a snapshot id to come', 'snapshots', { nextId: 1, live: [1, 2] }],
    ['a junk source', keyOf('sources/*'), 5],
    ["a junk snapshot's name", keyOf('labels/*'), { name: 5 }],
    ['invalid options', 'manifest', { ...json('manifest'), options: { chains: 5 } }],
  ])('%s is refused', async (_name, key, record) => {
    const entries = damaged(key, record === undefined ? undefined : encodeRecord(record))
    expect(await refusalOf(open(entries))).toBe(name)
  })
})

const history = /^data\/.*(block|outcome|node|code|number|mmr|head|RUNTIME\/updates\/\*\/\*)/
test.each([...kinds.keys()].filter((kind) => history.test(kind)))(
  'an import that lacks an old %s is refused',
  async (kind) => {
    const entries = damaged(kinds.get(kind)[0], undefined)
    expect(await refusalOf(importing(entries))).toBe('InvalidArchiveError')
  },
)

/** Puts `value` in one place of a record, at any depth. */
function replaceField(record, [pick, ...picks], value) {
  const keys = typeof record === 'object' && record ? Object.keys(record) : []
  if (keys.length === 0 || pick === undefined) return value
  const key = keys[pick % keys.length]
  record[key] = replaceField(record[key], picks, value)
  return record
}

const index = fc.noBias(fc.nat())
const oddValue = fc.constantFrom(
  ...[undefined, null, true, '', '0x', 'junk', [], {}, -1, 0, 0.5, 999_999, 2 ** 53],
  ...[
    -1n,
    0n,
    999_999n,
    2n ** 64n - 1n,
    2n ** 256n,
    `0x${'11'.repeat(20)}`,
    `0x${'11'.repeat(32)}`,
  ],
)
const damage = fc.record({
  kind: index,
  pick: index,
  how: fc.constantFrom('field', 'field', 'field', 'bytes', 'loss'),
  path: fc.array(index, { minLength: 1, maxLength: 5 }),
  value: oddValue,
  mutation,
})

function apply({ kind, pick, how, path, value, mutation }) {
  const keys = [...kinds.values()][kind % kinds.size]
  const key = keys[pick % keys.length]
  const bytes = read(key)
  if (how === 'loss') return [key, undefined]
  if (bytes.length === 0) return [key, encodeRecord(value ?? null)]
  const isJson =
    /^[[{"t]/.test(String.fromCharCode(bytes[0])) && !/code|preimage|number|forks/.test(key)
  if (how === 'bytes' || !isJson) return [key, mutate(bytes, mutation)]
  return [key, encodeRecord(replaceField(decodeRecord(bytes), path, value) ?? null)]
}

test('an import with any one damaged record is refused, or goes on', () =>
  fc.assert(
    fc.asyncProperty(damage, async (one) => {
      const [key, bytes] = apply(one)
      const copy = await importing(damaged(key, bytes)).catch((error) => {
        expect(error.name, key).toMatch(/^(InvalidArchive|NewerFormat|MissingModule)Error$/)
      })
      await (copy && expectToGoOn(copy).finally(copy.close))?.catch((cause) => {
        const text = Buffer.from(bytes ?? []).toString()
        throw new Error(`It was accepted with ${key} as ${text.slice(0, 1500)}`, { cause })
      })
    }),
    { ...fuzzing(20), endOnFailure: true },
  ))
