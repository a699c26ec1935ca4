import solc from 'solc'
import { expect, test } from 'vitest'
import { selectorOf } from './abiItem.ts'
import { link, missingLinks } from './link.ts'
import { compileWithImports } from './solidity.ts'

const library = {
  '@hyperbridge/core/contracts/apps/A.sol': 'import "../B.sol"; abstract contract A is B {}',
  '@hyperbridge/core/contracts/B.sol': 'contract B { function f() external {} }',
  'lib/Outer.sol': `import "./Inner.sol";
    library Outer { function f() public pure returns (uint) { return Inner.f(); } }`,
  'lib/Inner.sol': `library Inner { function f() public pure returns (uint) { return 1; } }
    library Unused { function f() public pure {} }`,
  'broken/C.sol': 'contract {',
}
const compile = (source) =>
  compileWithImports(async (input) => solc.compile(input), source, library)
const errorsOf = ({ problems }) => problems.filter(({ severity }) => severity === 'error')

test.each(['contracts/apps', 'apps'])('finds imports of imports, from %s', async (folder) => {
  const source = `import "@hyperbridge/core/${folder}/A.sol"; interface I {} contract M is A {}`
  expect((await compile(source)).contracts).toMatchObject([{ name: 'M', abi: [{ name: 'f' }] }])
})

test('an error marks its text, after characters of several bytes too', async () => {
  const source = '// 💥 Größe\nimport "nowhere.sol";'
  const [{ span, message }] = errorsOf(await compile(source))
  expect(source.slice(span.start, span.end)).toBe('import "nowhere.sol";')
  expect(message).toContain('nowhere.sol is not here')
})

test('an error in an import names that file', async () => {
  expect(errorsOf(await compile('import "broken/C.sol";'))[0].message).toMatch(
    /^In broken\/C.sol: /,
  )
})

test('imported libraries come along, and are linked innermost first', async () => {
  const { contracts } = await compile(`import "lib/Outer.sol";
    contract M { function f() external pure returns (uint) { return Outer.f(); } }`)
  expect(contracts.map(({ name }) => name)).toEqual(['M', 'Inner', 'Outer'])
  const [main, , outer] = contracts
  const placed = []
  const place = ({ name }) => `0x${String(placed.push(name)).repeat(40)}`
  const { bytecode } = link(main, { known: contracts, addresses: {}, place })
  expect(placed).toEqual(['Inner', 'Outer'])
  expect(bytecode).toMatch(/^0x[\da-f]+732{40}[\da-f]+$/)
  expect(missingLinks(main, [outer])).toMatchObject([{ name: 'Inner' }])
})

test('libraries that call each other are refused by name', async () => {
  const { contracts } = await compile(`library A { function f() public { B.f(); } }
    library B { function f() public { A.f(); } }`)
  expect(() => link(contracts[0], { known: contracts })).toThrow('A and B call each other')
})

test("a library's selectors are those that solc computes", async () => {
  const content = `interface I {} library L { enum K { A } struct S { K k; I i; }
    function a(K, K[2] memory, I) public pure {} function b(S[] memory) public pure {} }`
  const settings = { outputSelection: { '*': { '*': ['evm.methodIdentifiers'] } } }
  const input = JSON.stringify({ language: 'Solidity', sources: { s: { content } }, settings })
  const { methodIdentifiers } = JSON.parse(solc.compile(input)).contracts.s.L.evm
  const [{ abi }] = (await compile(content)).contracts
  expect(abi.map((item) => selectorOf(item).slice(2))).toEqual(Object.values(methodIdentifiers))
})
