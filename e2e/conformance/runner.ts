import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { type BlockchainFixture, blockchainCase } from './blockchainCases.ts'
import type { Case } from './fixture.ts'
import { type StateFixture, stateCases } from './stateCases.ts'
import { type TrieFixture, trieCase } from './trieCases.ts'

export type Tally = { passed: number; failed: number; skipped: Map<string, number> }

function listFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return path.endsWith('.json') ? [path] : []
  return readdirSync(path)
    .filter((name) => !name.startsWith('.'))
    .sort()
    .flatMap((name) => listFiles(join(path, name)))
}

function casesOf(file: string, name: string, fixture: unknown): Case[] {
  const has = (...fields: string[]): boolean =>
    typeof fixture === 'object' && fixture !== null && fields.every((field) => field in fixture)
  if (has('in', 'root'))
    return [trieCase(name, fixture as TrieFixture, /secure/i.test(basename(file)))]
  if (has('env', 'pre', 'post')) return stateCases(name, fixture as StateFixture)
  if (has('blocks', 'genesisRLP')) return [blockchainCase(name, fixture as BlockchainFixture)]
  return [{ name, skip: 'it is not a trie root, state or blockchain fixture' }]
}

/** A file that cannot be read is one failed case. */
function readCases(file: string): Case[] {
  try {
    const fixtures = Object.entries(JSON.parse(readFileSync(file, 'utf8')))
    return fixtures.flatMap(([name, fixture]) => casesOf(file, name, fixture))
  } catch (error) {
    return [{ name: 'the file', run: () => Promise.reject(error) }]
  }
}

/** Runs every fixture in a file, or at any depth in a folder or a tar archive. */
export async function runFixtures(path: string, onFailure: (line: string) => void): Promise<Tally> {
  if (!/\.(tar(\.\w+)?|tgz)$/.test(path)) return runFiles(path, onFailure)
  const folder = mkdtempSync(join(tmpdir(), 'crossyard-fixtures-'))
  try {
    execFileSync('tar', ['-xf', path, '-C', folder])
    return await runFiles(folder, (line) => onFailure(line.replace(folder, path)))
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

async function runFiles(path: string, onFailure: (line: string) => void): Promise<Tally> {
  const tally: Tally = { passed: 0, failed: 0, skipped: new Map() }
  for (const file of listFiles(path))
    for (const testCase of readCases(file)) {
      if ('skip' in testCase) {
        tally.skipped.set(testCase.skip, (tally.skipped.get(testCase.skip) ?? 0) + 1)
        continue
      }
      try {
        await testCase.run()
        tally.passed++
      } catch (error) {
        tally.failed++
        onFailure(
          `FAIL ${file}: ${testCase.name}: ${error instanceof Error ? error.message : error}`,
        )
      }
    }
  return tally
}

/** Each reason for a skip, then the totals. */
export function summarize({ passed, failed, skipped }: Tally): string[] {
  const total = [...skipped.values()].reduce((sum, count) => sum + count, 0)
  return [
    ...[...skipped].map(([reason, count]) => `SKIP ${count}: ${reason}`),
    `${passed} passed, ${failed} failed${total > 0 ? `, ${total} skipped` : ''}`,
  ]
}
