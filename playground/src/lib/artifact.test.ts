import { expect, test } from 'vitest'
import { readArtifacts } from './artifact.ts'

const abi = [{ type: 'function', name: 'f', inputs: [], outputs: [], stateMutability: 'view' }]
const foundry = { abi, bytecode: { object: '0x6080', linkReferences: {} }, methodIdentifiers: {} }
const expected = [{ name: 'Box', abi, bytecode: '0x6080' }]

const read = (json, name = 'Box.json') => readArtifacts(Buffer.from(JSON.stringify(json)), name)

test("reads Foundry's, Hardhat's and solc's layouts", () => {
  expect(read(foundry, 'Box.0.8.30.json')).toEqual(expected)
  expect(read({ contractName: 'Box', abi, bytecode: '0x6080' }, 'copy.json')).toEqual(expected)
  expect(read({ abi, evm: { bytecode: { object: '6080' } } })).toEqual(expected)
})

test.each([
  { abi, bin: '6080' },
  { abi: JSON.stringify(abi), bin: '6080\n' },
  { deploy: {}, data: { bytecode: { object: '6080' } }, abi },
  { contractName: null, abi: [{ ...abi[0], outputs: null }], bin: '6080' },
  { abi, unlinked_binary: '0x6080' },
  { abi, deploymentBytecode: { bytecode: '0x6080' } },
  { abi: [{ name: 'f', inputs: [], constant: true, payable: false }], bytecode: '0X6080' },
])('reads the layout of another tool: %j', (json) => {
  expect(read(json)).toEqual(expected)
})

test("reads every contract with code from a compiler's output", () => {
  const [box, face] = ['6080', ''].map((object) => ({ abi, evm: { bytecode: { object } } }))
  const contracts = { 'src/B.sol': { Box: box, IBox: face } }
  const combined = { 'src/B.sol:Box': { abi, bin: '6080' }, 'src/B.sol:IBox': { abi, bin: '' } }
  for (const json of [{ contracts }, { output: { contracts } }, { contracts: combined }])
    expect(read(json, 'all.json')).toEqual([{ ...expected[0], fullName: 'src/B.sol:Box' }])
})

test('names the libraries that bytecode is to be linked with', () => {
  // The example of solc's own linker.
  const placeholder = '__$cb901161e812ceb78cfe30ca65050c4337$__'
  const bytecode = `0x73${placeholder}`
  const linkReferences = { 'lib2.sol': { L: [{ start: 1, length: 20 }] } }
  const linksOf = (json) => read({ abi, ...json })[0].links
  for (const json of [
    { bytecode, linkReferences },
    { bytecode: { object: bytecode, linkReferences } },
    { bin: `73${placeholder}\n\n// ${placeholder.slice(2, -2)} -> lib2.sol:L\n` },
  ])
    expect(linksOf(json)).toEqual([{ name: 'L', placeholder }])
  expect(linksOf({ bytecode: `0x73${'__lib.sol:Old'.padEnd(40, '_')}` })[0].name).toBe('Old')
})

test('a source is sent to the editor', () => {
  expect(() => readArtifacts(Buffer.from('contract Box {}'), 'Box.sol')).toThrow('into the editor')
})

test('reads a file that was saved on Windows', () => {
  const text = JSON.stringify(foundry, null, 2).replaceAll('\n', '\r\n')
  const files = ['', '\ufeff'].flatMap((mark) => [
    Buffer.from(mark + text),
    Buffer.from(mark + text, 'utf16le'),
    Buffer.from(mark + text, 'utf16le').swap16(),
  ])
  for (const file of files) expect(readArtifacts(file, 'Box.json')).toEqual(expected)
})

test.each([
  [abi, 'an ABI without bytecode'],
  [{ _format: 'hh-sol-dbg-1', buildInfo: 'x.json' }, 'has no "abi"'],
  [null, 'has no "abi"'],
  [{ abi, bytecode: '0x' }, 'an interface or an abstract contract'],
  [{ abi, bytecode: '0x73__$12ab$__' }, 'not whole bytes'],
  [{ abi }, 'the ABI of Box, but no bytecode'],
  [{ abi: [{ ...abi[0], stateMutability: 'View' }], bin: '60' }, 'at abi.0.stateMutability'],
  [{ abi: {}, bytecode: '0x60' }, 'damaged at abi:'],
  [{ abi: [{ type: 'constructor', inputs: [{ type: 'tuple' }] }], bin: '60' }, '"components"'],
  [{ contracts: { 'I.sol': { I: { abi, evm: { bytecode: { object: '' } } } } } }, 'no contract'],
  [{ abi, bytecode: '0x608' }, 'not whole bytes'],
  [{ abi: [{ type: 'function', name: 'f' }], bytecode: '0x60' }, 'damaged at abi.0.inputs'],
  [
    { abi: [{ type: 'constructor', inputs: [{ type: 'Address' }] }], bin: '60' },
    '"Address" is no ABI type',
  ],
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
  expect(() => readArtifacts(bytes, 'Box.json')).toThrow(reason)
})
