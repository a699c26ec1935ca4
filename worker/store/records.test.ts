import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as field from './fields.ts'
import { createMemoryStore } from './memoryStore.ts'
import { readRecord, scanRecords, writeRecord } from './records.ts'
import { substore } from './store.ts'

const schema = v.object({ to: field.address, height: field.uint64 })
const good = { to: '0x00000000000000000000000000000000000B0b00', height: 7n }
const nested = () => substore(substore(createMemoryStore(), 'data'), 'yar')

test('a record comes back as it was written', async () => {
  const store = nested()
  await writeRecord(store, 'task/1', good)
  expect(await readRecord(store, 'task/1', schema)).toEqual(good)
  expect(await scanRecords(store, 'task/', schema)).toEqual([good])
  expect(await readRecord(store, 'task/2', schema)).toBeUndefined()
})

test.each([
  ['no JSON', '{', 'is unreadable'],
  ['no bytes', '', 'is unreadable'],
  ['a bad bigint', '{"$bigint":"x"}', 'is unreadable'],
  ['deep nesting', `${'['.repeat(100_000)}${']'.repeat(100_000)}`, 'is unreadable'],
  ['null', 'null', 'is malformed'],
  ['a short address', '{"to":"0x01"}', 'is malformed (to: expected an address)'],
  ['a negative height', `{"to":"${good.to}","height":{"$bigint":"-1"}}`, 'is malformed (height'],
])('a record of %s is refused by its whole key', async (_name, text, problem) => {
  const store = nested()
  await store.write(new Map([['task/1', new TextEncoder().encode(text)]]))
  const refusal = {
    name: 'DamagedStorageError',
    message: expect.stringContaining(`the record data/yar/task/1 ${problem}`),
  }
  await expect(readRecord(store, 'task/1', schema)).rejects.toMatchObject(refusal)
  await expect(scanRecords(store, 'task/', schema)).rejects.toMatchObject(refusal)
})
