import solc from 'solc'
import { expect, test } from 'vitest'
import { compileWithImports } from './solidity.ts'

const library = {
  '@hyperbridge/core/contracts/apps/A.sol': 'import "../B.sol"; abstract contract A is B {}',
  '@hyperbridge/core/contracts/B.sol': 'contract B { function f() external {} }',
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
  const [{ start, end, message }] = errorsOf(await compile(source))
  expect(source.slice(start, end)).toBe('import "nowhere.sol";')
  expect(message).toContain('nowhere.sol is not here')
})

test('an error in an import names that file', async () => {
  expect(errorsOf(await compile('import "broken/C.sol";'))[0].message).toMatch(
    /^In broken\/C.sol: /,
  )
})
