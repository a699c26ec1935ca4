import { expect, test } from 'vitest'
import { resolveNetworkOptions } from '../../network/options.ts'
import { parseOptionsFile } from './optionsFile.ts'

test("amounts are exact, and the digits of geth's alloc stay hex", () => {
  const word = `${'0'.repeat(62)}10`
  const text = `{
    "ismp": { "perByteFee": "1000000000000000001" },
    "chains": { "alpha": { "name": "1", "accounts": { "${'12'.repeat(20)}": {
      "balance": 1000000000000000001, "code": "6001", "storage": { "${word}": "${word}" }
    } } } }
  }`
  const { ismp, chains } = resolveNetworkOptions(parseOptionsFile(Buffer.from(text)))
  expect(ismp.perByteFee).toBe(1000000000000000001n)
  expect(Object.values(chains[0].accounts)).toEqual([
    { balance: 1000000000000000001n, code: '0x6001', storage: { [`0x${word}`]: `0x${word}` } },
  ])
})
