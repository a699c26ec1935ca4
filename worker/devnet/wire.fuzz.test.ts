import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { fuzzing } from '../../e2e/support/fuzz.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import { Link } from './link.ts'
import { openLocalBackend } from './localBackend.ts'
import { fromOutcome, toOutcome } from './wire.ts'
import { createWorkerApi } from './workerApi.ts'

const api = createWorkerApi((request) => openLocalBackend(createMemoryStore(), request, () => {}))
fromOutcome(await api.open({ options: { chains: { alpha: {} } } }))
afterAll(api.close)
const call = async (...args) =>
  fromOutcome(structuredClone(await api.call(...structuredClone(args))))
const link = new Link(async () => ({ call }), {})

const data = fc.anything({
  maxDepth: 2,
  withBigInt: true,
  withDate: true,
  withMap: true,
  withTypedArray: true,
  withNullPrototype: true,
  key: fc.constantFrom('toString', 'name', 'method', 'params', 'a'),
})
const uncloneable = fc.constantFrom(() => {}, Symbol('one'), { call() {} }, Promise.resolve())

function receive(outcome) {
  try {
    fromOutcome(structuredClone(outcome))
  } catch (error) {
    return error
  }
}

test('whatever is thrown arrives as an error, with its message and code', async () => {
  const field = fc.constantFrom('name', 'code', 'data', 'cause', 'details', 'metaMessages', 'stack')
  const fields = fc.dictionary(field, fc.oneof(data, uncloneable))
  const property = fc.asyncProperty(
    fc.string(),
    fields,
    fc.boolean(),
    data,
    async (message, more, isCyclic, other) => {
      const error = Object.assign(new Error(message), more)
      if (isCyclic) error.cause = error
      const received = receive(await toOutcome(Promise.reject(error)))
      expect(received.message).toBe(message)
      if (typeof more.code === 'number') expect(received.code).toBe(more.code)
      expect(receive(await toOutcome(Promise.reject(other)))).toBeInstanceOf(Error)
    },
  )
  await fc.assert(property, fuzzing(500))
})

test('any call gets a value that can be posted, or a named error', async () => {
  const target = fc.constantFrom(31401, 'hub', 'controls', 1, -1)
  const methods = ['eth_getBalance', 'ismp_queryHeader', 'now', 'relayers.list', 'relayers.pause']
  const method = fc.oneof(
    fc.constantFrom(...methods, 'import', 'constructor', 'ismp.', 'ismp.__proto__.a'),
    data,
  )
  const params = fc.oneof(fc.array(data, { maxLength: 2 }), data)
  const request = fc.oneof({ arbitrary: fc.record({ method, params }), weight: 9 }, data)
  const property = fc.asyncProperty(target, request, async (...args) => {
    await link.call(...args).catch((error) => {
      expect(error.name, error.stack).toMatch(/^(?!Type|Range|Syntax|DataClone)\w+Error$/)
    })
  })
  await fc.assert(property, fuzzing(2000))
})
