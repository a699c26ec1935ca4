import { execFile, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { transformSync } from 'esbuild'
import { expect, onTestFinished, test } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'

const read = (page) => readFileSync(join(projectRoot, page), 'utf8')
const pages = ['README.md', ...readdirSync(join(projectRoot, 'docs')).map((name) => `docs/${name}`)]

const pagesWithScripts = [
  'README.md',
  'docs/devnet.md',
  'docs/ismp-v2.md',
  'docs/module-chains.md',
  'docs/relayers.md',
  'docs/storage.md',
  'docs/tracking.md',
]
const scriptOf = (page) =>
  [...read(page).matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code).join('\n')

// Each runs against the built package, in a process that must then exit by itself.
test.each(pagesWithScripts)('the code in %s prints what its comments say', async (page) => {
  const script = scriptOf(page)
  const promised = [...script.matchAll(/^\/\/ (.*)$/gm)].map(([, line]) => line)
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '--eval', transformSync(script, { loader: 'ts' }).code],
    { cwd: projectRoot, env: { ...process.env, FORCE_COLOR: '0' } },
  )
  expect(stdout.trimEnd().split('\n')).toEqual(promised)
})

test('that code compiles as strict TypeScript', () => {
  // Inside the project, so that the scripts find the package and viem.
  const folder = mkdtempSync(join(import.meta.dirname, 'manual-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const page of pagesWithScripts)
    writeFileSync(join(folder, `${basename(page)}.ts`), scriptOf(page))
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', skipLibCheck: true }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))

  const options = { cwd: folder, shell: true, encoding: 'utf8' }
  const { status, stdout } = spawnSync('npx tsc --noEmit', options)
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
})

function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

test('every link between pages leads somewhere, and the README links to every page', () => {
  const linked = new Set(['README.md'])
  for (const page of pages.filter((name) => name.endsWith('.md'))) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page
      expect(existsSync(join(projectRoot, target)), `${link} in ${page}`).toBe(true)
      if (anchor) expect(anchorsOf(target), `${link} in ${page}`).toContain(anchor)
      if (page === 'README.md') linked.add(target)
    }
  }
  expect(pages.filter((page) => !linked.has(page))).toEqual([])
})

test('the manual names every export', () => {
  const words = new Set(
    pages.filter((name) => name.endsWith('.md')).flatMap((page) => read(page).match(/\w+/g)),
  )
  const exported = read('e2e/package/exports.txt').match(/(?<=^ {2})\w+/gm)
  expect(exported.filter((name) => !words.has(name))).toEqual([])
})
