import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gunzipSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { keccak256 } from 'viem'
import { afterAll, expect, test } from 'vitest'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { faultyStore, openOn } from '../support/devnet.ts'
import { fuzzing } from '../support/fuzz.ts'
import { mutate, mutation } from '../support/mutation.ts'
import { tempFolder } from '../support/tempFolder.ts'

let writes = 0
const store = faultyStore(createMemoryStore(), () => void writes++)
const devnet = await openOn(store, { chains: { alpha: {} } })
afterAll(() => devnet.close())

const file = await devnet.export()
const bodyStart = file.indexOf(0x0a) + 33
const payload = gunzipSync(file.subarray(bodyStart))

const zip = (bytes) => gzipSync(bytes, { level: 1 })
const withChecksum = (body) =>
  Buffer.concat([file.subarray(0, bodyStart - 32), keccak256(body, 'bytes'), body])

async function expectRefusals(files, runs) {
  const before = writes
  const property = fc.asyncProperty(files, async (one) => {
    await expect(devnet.import(one)).rejects.toMatchObject({ name: 'InvalidArchiveError' })
  })
  await fc.assert(property, { ...fuzzing(runs), endOnFailure: true })
  expect(writes).toBe(before)
}

test('a mutated file is refused', () =>
  expectRefusals(
    mutation.map((one) => mutate(file, one)),
    200,
  ))

test('shifted contents are refused under a checksum that matches', () => {
  const shifts = mutation.filter(({ kind }) => kind !== 'flip')
  return expectRefusals(
    shifts.map((one) => withChecksum(zip(mutate(payload, one)))),
    40,
  )
})

const length = (count) => Buffer.from(count.toString(16).padStart(8, '0'), 'hex')
const field = (bytes) => [length(Buffer.byteLength(bytes)), Buffer.from(bytes)]
const entry = (key, value) => Buffer.concat([...field(key), ...field(value)])

test('any run of lengths and bytes is refused, zipped or not', () => {
  const piece = fc.oneof(
    fc.constantFrom(0, 1, 8, 2 ** 30, 2 ** 32 - 1).map(length),
    fc.uint8Array({ maxLength: 8 }),
    fc.json().map((text) => entry('manifest', text)),
  )
  const files = fc.tuple(fc.array(piece), fc.boolean()).map(([pieces, isZipped]) => {
    const contents = Buffer.concat(pieces)
    return withChecksum(isZipped ? zip(contents) : contents)
  })
  return expectRefusals(files, 200)
})

test('bombs are refused in a heap of 512 MB, and a network that packs as well is not', async () => {
  const megabytes = (count, fill) => Buffer.alloc(count * 2 ** 20, fill)
  const many = (count, make) => Buffer.concat(Array.from({ length: count }, (_, at) => make(at)))
  /** A later entry of the same key takes the place of the real one. */
  const beside = (...more) => Buffer.concat([payload, ...more])
  const node = (bytes) =>
    entry(`data/chain/31401/node/${keccak256(bytes).slice(2)}`, Buffer.from(bytes))
  const listOf = (size) => Buffer.concat([Uint8Array.of(0xfb), length(size)])
  const nested = many(30_000, (at) => listOf(5 * (29_999 - at)))
  const wide = Buffer.concat([listOf(2 ** 24), megabytes(16, 0xc0)])
  const [[aBlock]] = await store.scan('data/chain/31401/block/')
  const source = JSON.stringify({ path: 'a', text: ','.repeat(2 ** 20) })

  const bombs = {
    zeros: megabytes(64, 0),
    'tiny entries': beside(megabytes(45, entry('a', ''))),
    'a huge length': beside(length(1), Buffer.from('a'), length(2 ** 30 - 2 ** 24)),
    'a deep record': beside(entry('snapshots', megabytes(1, '['))),
    'a wide record': beside(entry('snapshots', `[${megabytes(30, '[],')}[]]`)),
    'many records in memory': beside(many(20, (at) => entry(`sources/${at}`, source))),
    'a deep trie node': beside(node(nested)),
    'a wide trie node': beside(node(wide)),
    'a wide block': beside(entry(aBlock, wide)),
  }
  const code = `0x${'00'.repeat(2 ** 22)}`
  for (const { address } of devnet.accounts.slice(0, 3))
    await devnet.provider(31401).request({ method: 'anvil_setCode', params: [address, code] })

  const folder = tempFolder()
  const files = [...Object.values(bombs).map(zip).map(withChecksum), await devnet.export()]
  const paths = files.map((_, at) => join(folder, `${at}.crossyard`))
  for (const [at, path] of paths.entries()) writeFileSync(path, files[at])
  const args = ['--max-old-space-size=512', 'e2e/durability/importFiles.js', ...paths]
  const { stdout } = await promisify(execFile)(process.execPath, args)
  expect(stdout.trim().split('\n')).toEqual([
    ...Object.keys(bombs).map(() => 'InvalidArchiveError'),
    'imported',
  ])
})
