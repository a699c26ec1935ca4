import 'fake-indexeddb/auto'
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { openDB } from 'idb'
import * as v from 'valibot'
import { describe, expect, onTestFinished, test } from 'vitest'
import { tempFolder } from '../../e2e/support/tempFolder.ts'
import { openDiskStore } from './diskStore.ts'
import { openIndexedDbStore } from './indexedDbStore.ts'
import { createMemoryStore } from './memoryStore.ts'
import { readRecord, writeRecord } from './records.ts'
import { substore } from './store.ts'

const byte = (value) => Uint8Array.of(value)
const batchOf = (entries) => new Map(Object.entries(entries))

const openers = {
  memory: async () => createMemoryStore(),
  IndexedDB: () => openIndexedDbStore(crypto.randomUUID()),
  disk: () => openDiskStore(tempFolder()),
}

describe.each(Object.entries(openers))('%s', (_name, opener) => {
  async function open() {
    const store = await opener()
    onTestFinished(() => store.close())
    return store
  }

  test('reads back what was written, and forgets what was deleted', async () => {
    const store = await open()
    await store.write(batchOf({ a: byte(1), b: byte(2), empty: new Uint8Array() }))
    await store.write(batchOf({ a: undefined }))
    expect(await store.get('b')).toEqual(byte(2))
    expect(await store.getMany(['a', 'empty'])).toEqual([undefined, new Uint8Array()])
  })

  test('scans by prefix, in key order, across folders', async () => {
    const store = await open()
    const keys = ['x/b', 'x/a/2', 'xy', 'x/a', 'x/a/1', 'w/z', 'x/~']
    await store.write(new Map(keys.map((key) => [key, byte(0)])))
    const scan = async (prefix) => (await store.scan(prefix)).map(([key]) => key)
    expect(await scan('x/')).toEqual(['x/a', 'x/a/1', 'x/a/2', 'x/b', 'x/~'])
    expect(await scan('x/a')).toEqual(['x/a', 'x/a/1', 'x/a/2'])
    expect(await scan('')).toEqual(keys.toSorted())
  })

  test('lands writes in the order of the calls', async () => {
    const store = await open()
    await Promise.all(Array.from({ length: 100 }, (_, i) => store.write(batchOf({ k: byte(i) }))))
    expect(await store.get('k')).toEqual(byte(99))
  })

  test('keeps substores apart, and records with bigints whole', async () => {
    const store = await open()
    const record = { amount: 2n ** 200n, list: ['0x01', 1n] }
    await writeRecord(substore(store, 'one'), 'key', record)
    expect(await readRecord(substore(store, 'one'), 'key', v.unknown())).toEqual(record)
    expect(await substore(store, 'on').scan('')).toEqual([])
  })
})

describe('IndexedDB', () => {
  test('a batch that fails midway leaves nothing', async () => {
    const store = await openIndexedDbStore('partial')
    const batch = new Map([
      ['good', byte(1)],
      [{}, byte(2)],
    ])
    await expect(store.write(batch)).rejects.toMatchObject({ name: 'StorageFailedError' })
    expect(await store.scan('')).toEqual([])
  })

  test("refuses another app's database, and leaves it whole", async () => {
    const theirs = await openDB('theirs', 1, { upgrade: (db) => db.createObjectStore('notes') })
    await theirs.put('notes', 'keep me', 1)
    await expect(openIndexedDbStore('theirs')).rejects.toMatchObject({
      name: 'DamagedStorageError',
    })
    expect(await theirs.get('notes', 1)).toBe('keep me')
  })

  test('lets go for a newer schema, which it then refuses to open', async () => {
    const old = await openIndexedDbStore('upgraded')
    ;(await openDB('upgraded', 2)).close()
    await expect(old.get('key')).rejects.toMatchObject({ name: 'StorageFailedError' })
    await expect(openIndexedDbStore('upgraded')).rejects.toMatchObject({ name: 'NewerFormatError' })
  })
})

describe('disk', () => {
  test('refuses a folder that holds other files, and touches none', async () => {
    const folder = join(tempFolder(), 'project')
    mkdirSync(folder)
    writeFileSync(join(folder, '000001.log'), 'mine')
    await expect(openDiskStore(folder)).rejects.toMatchObject({ name: 'DamagedStorageError' })
    expect(readdirSync(folder)).toEqual(['000001.log'])
  })

  test('refuses a path that is a file', async () => {
    const file = join(tempFolder(), 'file')
    writeFileSync(file, '')
    await expect(openDiskStore(file)).rejects.toThrow('is not a readable folder')
  })
})
