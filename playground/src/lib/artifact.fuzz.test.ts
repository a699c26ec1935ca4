import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fuzzing } from '../../../e2e/support/fuzz.ts'
import { initialEntry } from './abiForm.ts'
import { titleOf } from './abiItem.ts'
import { readArtifacts } from './artifact.ts'
import { createDecoder } from './decode.ts'
import { InputError } from './errors.ts'

const pair = {
  name: 'p',
  type: 'tuple[]',
  internalType: 'struct P[]',
  components: [{ type: 'bool' }],
}
const box = {
  contractName: 'Box',
  abi: [
    { type: 'function', name: 'f', inputs: [pair], outputs: [], stateMutability: 'view' },
    { type: 'event', name: 'E', inputs: [{ type: 'string', indexed: true }], anonymous: false },
    { type: 'fallback', name: '', stateMutability: 'payable' },
  ],
  bytecode: { object: `0x73__$${'a'.repeat(34)}$__`, linkReferences: { 'L.sol': { L: [] } } },
}
const files = [box, { contracts: { 'B.sol': { Box: box } } }, { contracts: { 'B.sol:Box': box } }]

const pathsOf = (json, path = []) => [
  path,
  ...Object.entries(typeof json === 'object' ? json : {}).flatMap(([key, value]) =>
    pathsOf(value, [...path, key]),
  ),
]
const replace = (json, [key, ...rest], value) =>
  key === undefined
    ? value
    : Object.assign(structuredClone(json), { [key]: replace(json[key], rest, value) })

const damaged = fc
  .constantFrom(...files)
  .chain((file) =>
    fc
      .tuple(fc.constantFrom(...pathsOf(file)), fc.jsonValue({ maxDepth: 2 }))
      .map(([path, value]) => JSON.stringify(replace(file, path, value))),
  )

test('a damaged artifact is explained, or gives contracts that the page can show', () => {
  fc.assert(
    fc.property(damaged, (text) => {
      try {
        const contracts = readArtifacts(Buffer.from(text), 'Box.json')
        createDecoder(contracts)
        for (const item of contracts.flatMap(({ abi }) => abi))
          if (item.type === 'function') {
            titleOf(item)
            for (const input of item.inputs) initialEntry(input)
          }
      } catch (error) {
        expect(error).toBeInstanceOf(InputError)
      }
    }),
    fuzzing(500),
  )
})
