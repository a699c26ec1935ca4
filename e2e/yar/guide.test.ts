import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'
import { compileText } from '../support/solidity.ts'

const guide = readFileSync(join(projectRoot, 'docs/yar-app.md'), 'utf8')
const codeIn = (language) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\\r?\\n(.*?)\`\`\``, 'gs'))]
    .map(([, code]) => code)
    .join('\n')

test('the guide’s contract and script print what it says', async () => {
  // Inside the project, so that the script finds viem.
  const folder = mkdtempSync(join(import.meta.dirname, 'guide-'))
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => {
    log.mockRestore()
    rmSync(folder, { recursive: true })
  })
  const { abi, bytecode } = compileText(codeIn('solidity')).GuestBook
  writeFileSync(
    join(folder, 'guestBook.ts'),
    `export const { abi, bytecode } = ${JSON.stringify({ abi, bytecode })}`,
  )
  const script = codeIn('ts')
    .replaceAll("'crossyard'", "'../../../sdk/index.ts'")
    .replace("'crossyard/devnet'", "'../../../worker/devnet/node.ts'")
  writeFileSync(join(folder, 'main.ts'), script)

  await import(join(folder, 'main.ts'))

  const promised = [...script.matchAll(/^\/\/ (.*)$/gm)].map(([, line]) => line)
  expect(promised).toHaveLength(3)
  expect(log.mock.calls.map((words) => words.join(' '))).toEqual([
    expect.stringMatching(/^It costs at most 0\.\d+ ALPHA$/),
    ...promised,
  ])
})
