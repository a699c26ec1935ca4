import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { fuzzing } from '../../../e2e/support/fuzz.ts'
import { mutate, mutation } from '../../../e2e/support/mutation.ts'
import { createDevnet } from '../../devnet/node.ts'
import { routesOf } from '../serve/serve.ts'
import { Budget } from './capacity.ts'
import { answerMessage } from './jsonRpc.ts'

const devnet = await createDevnet({ chains: { alpha: {} } })
afterAll(devnet.close)
const routes = routesOf(devnet)

const numbers = ['1', '-0', '0.5', '1e999', '1e-999', '9007199254740993', '9'.repeat(5000)]
const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`
const value = fc.oneof(
  fc.json({ maxDepth: 2 }),
  fc.constantFrom(...numbers, nested(99), nested(20_000), '{"__proto__":{"a":1e30}}', '"latest"'),
)
const field = (name, usual) =>
  fc.oneof({ arbitrary: usual, weight: 4 }, value).map((text) => `"${name}":${text}`)
const methods = ['eth_getBalance', 'eth_getBlockByNumber', 'eth_unsubscribe', 'eth_subscribe']
const request = fc
  .tuple(
    field('jsonrpc', fc.constant('"2.0"')),
    field('id', fc.constantFrom(...numbers, '"a"', 'null')),
    field(
      'method',
      fc.constantFrom(...methods, 'ismp_queryHeader', '__proto__').map(JSON.stringify),
    ),
    field(
      'params',
      fc.array(value, { maxLength: 2 }).map((items) => `[${items}]`),
    ),
  )
  .chain((fields) => fc.oneof(fc.constant(fields), fc.shuffledSubarray(fields)))
  .map((fields) => `{${fields}}`)
const message = fc
  .oneof(
    request,
    fc.array(fc.oneof(request, value), { maxLength: 4 }).map((items) => `[${items}]`),
  )
  .map((text) => Buffer.from(text))

test('any message gets well-formed replies, and never an internal error', async () => {
  const seen = new Set()
  const bytes = fc.oneof(
    message,
    fc.tuple(message, mutation).map(([whole, change]) => mutate(whole, change)),
  )
  const property = fc.asyncProperty(
    fc.constantFrom(...routes.values()),
    bytes,
    async (call, input) => {
      const budget = new Budget(2 ** 24)
      const exchange = {
        call,
        inTurn: (task) => task(),
        request: budget.lease(),
        answer: budget.lease(),
      }
      const answer = await answerMessage(input, exchange)
      for (const reply of answer ? [JSON.parse(answer)].flat() : []) {
        expect(Object.keys(reply)).toEqual(['jsonrpc', 'id', reply.error ? 'error' : 'result'])
        expect(reply.error?.code, reply.error?.message).not.toBe(-32603)
        seen.add(reply.error?.code)
      }
    },
  )
  await fc.assert(property, fuzzing(1500))
  expect([...seen]).toEqual(expect.arrayContaining([undefined, -32700, -32600, -32601, -32602]))
})
