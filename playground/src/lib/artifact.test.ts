import { expect, test } from 'vitest'
import { readArtifact } from './artifact.ts'

const abi = [{ type: 'function', name: 'f', inputs: [], outputs: [], stateMutability: 'view' }]
const foundry = { abi, bytecode: { object: '0x6080', linkReferences: {} }, methodIdentifiers: {} }
const expected = { name: 'Box', abi, bytecode: '0x6080' }

const read = (json, name = 'Box.json') => readArtifact(Buffer.from(JSON.stringify(json)), name)

test("reads Foundry's, Hardhat's and solc's layouts", () => {
  expect(read(foundry, 'Box.0.8.30.json')).toEqual(expected)
  expect(read({ contractName: 'Box', abi, bytecode: '0x6080' }, 'copy.json')).toEqual(expected)
  expect(read({ abi, evm: { bytecode: { object: '6080' } } })).toEqual(expected)
})

test('reads a file that was saved on Windows', () => {
  const text = JSON.stringify(foundry, null, 2).replaceAll('\n', '\r\n')
  const files = ['', '\ufeff'].flatMap((mark) => [
    Buffer.from(mark + text),
    Buffer.from(mark + text, 'utf16le'),
    Buffer.from(mark + text, 'utf16le').swap16(),
  ])
  for (const file of files) expect(readArtifact(file, 'Box.json')).toEqual(expected)
})

test.each([
  [abi, 'an ABI without bytecode'],
  [{ _format: 'hh-sol-dbg-1', buildInfo: 'x.json' }, 'has no "abi"'],
  [null, 'has no "abi"'],
  [{ abi, bytecode: '0x' }, 'an interface or an abstract contract'],
  [{ abi, bytecode: '0x73__$12ab$__' }, 'not linked'],
  [{ abi, bytecode: '0x608' }, 'not whole bytes'],
  [{ abi: [{ type: 'function', name: 'f' }], bytecode: '0x60' }, 'damaged at abi.0.inputs'],
  [{ abi: [{ type: 'constructor', inputs: [{ type: 'Address' }] }] }, '"Address" is no ABI type'],
])('explains %j', (json, reason) => {
  expect(() => read(json)).toThrow(reason)
})

test.each([
  [Buffer.from('contract Box {}'), 'not JSON'],
  [Buffer.from('\r\n'), 'is empty'],
  [
    Buffer.from(JSON.stringify({ ...foundry, contractName: 'Größe' }), 'latin1'),
    'Save it as UTF-8',
  ],
])('explains a file that it cannot read (%#)', (bytes, reason) => {
  expect(() => readArtifact(bytes, 'Box.json')).toThrow(reason)
})
