import { afterAll, expect, test } from 'vitest'
import { alice } from '../support/chain.ts'
import { startNodes } from './wire.ts'

const { ours, theirs, stop } = await startNodes()
afterAll(stop)

/** As text, which alone can hold a bare number that a double cannot. */
const typedData = (type, value, domain = '{"name":"a"}', moreTypes = '') =>
  `{"types":{${moreTypes}"M":[{"name":"x","type":"${type}"}]},"primaryType":"M","domain":${domain},"message":{"x":${value}}}`
const sign = (ask, text) => ask('eth_signTypedData_v4', [alice.address, text])
const rows = (values) =>
  Object.entries(values).flatMap(([type, list]) => list.map((value) => [type, value]))

test.each(
  rows({
    uint256: [
      '1000000000000000001',
      '"1000000000000000001"',
      '18446744073709551615',
      '"0x10"',
      '"0x"',
    ],
    int256: ['-1000000000000000001', '"-0x80"'],
    bytes: ['"0x0123"', '"0123"', '""'],
    bytes2: ['"0x01"', '"0100"'],
    bool: ['true', '"true"', '"false"'],
    string: ['"0x31"', '"é"'],
    address: [`"${alice.address.slice(2)}"`, `"${alice.address.replace('f39F', 'F39f')}"`],
    'uint8[2][]': ['[[1,"2"],["0x3",4]]', '[]'],
  }),
)("%s %s has anvil's signature", async (type, value) => {
  const { result } = await sign(theirs, typedData(type, value))
  expect(await sign(ours, typedData(type, value))).toEqual({ result })
})

test.each(
  rows({
    uint256: [
      '18446744073709551617',
      '1.5',
      '1.00000000000000000001',
      'true',
      '[16]',
      '" 16"',
      'null',
      '-1',
    ],
    uint8: ['256'],
    int8: ['128', '-129'],
    bytes: ['"0x123"', '"hello"', '291'],
    bytes2: ['"0x123"'],
    bool: ['1', '"yes"'],
    string: ['1'],
    'uint8[2]': ['[1]'],
    Missing: ['{}'],
  }),
)('%s %s is refused, as on anvil', async (type, value) => {
  expect(await sign(theirs, typedData(type, value))).toHaveProperty('error')
  expect((await sign(ours, typedData(type, value))).error).toEqual({
    code: -32602,
    message: expect.stringContaining('"typedData.message.x"'),
  })
})

test.each([
  '{}',
  '{"chainId":"0x1","name":"a"}',
  '{"chainId":"1","version":""}',
  '{"name":"a","salt":null}',
])("the domain %s has anvil's signature", async (domain) => {
  const { result } = await sign(theirs, typedData('uint8', 1, domain))
  expect(await sign(ours, typedData('uint8', 1, domain))).toEqual({ result })
})

test('a key of the domain that would not be signed is refused', async () => {
  const declared = '"EIP712Domain":[{"name":"name","type":"string"}],'
  const { error } = await sign(ours, typedData('uint8', 1, '{"name":"a","chainId":1}', declared))
  expect(error.message).toContain('"typedData.domain.chainId"')
})
