import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { keccak256 } from '../utils/keccak.ts'
import { packArchive, unpackArchive } from './archive.ts'

const entries = [
  ['a', Uint8Array.of(1, 2, 3)],
  ['b/empty', new Uint8Array()],
]
const refused = (file, limit) => expect(unpackArchive(file, limit)).rejects

function withChecksum(body) {
  return Uint8Array.from([...Buffer.from('crossyard archive 1\n'), ...keccak256(body), ...body])
}

test('unpacks what was packed', async () => {
  expect(await unpackArchive(await packArchive(entries))).toEqual(entries)
})

test('refuses a file cut at any length, or with any byte changed', async () => {
  const file = await packArchive(entries)
  for (let at = 0; at < file.length; at++) {
    await refused(file.slice(0, at)).toMatchObject({ name: 'InvalidArchiveError' })
    await refused(file.with(at, file[at] ^ 1)).toMatchObject({ name: 'InvalidArchiveError' })
  }
})

test('refuses a small file that unpacks to more than the limit', async () => {
  const file = await packArchive([['zeros', new Uint8Array(1_000_000)]])
  expect(file.length).toBeLessThan(10_000)
  await refused(file, 10_000).toThrow('more than the limit of 10000 bytes')
  await refused(file, 100).toThrow('more than the limit of 100 bytes')
})

test.each([
  ['is not gzip', Buffer.from('plain')],
  ['has a field that runs past the end', gzipSync(Buffer.from('000000016100000009ff', 'hex'))],
  ['has a key with no value', gzipSync(Buffer.from('0000000161', 'hex'))],
])('refuses a body with a right checksum that %s', (_name, body) =>
  refused(withChecksum(body)).toThrow('its contents are malformed'),
)
