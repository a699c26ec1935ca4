import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { projectRoot } from './paths.ts'

export type SoliditySources = {
  /** Keyed by path from the project's root. */
  sources: Record<string, { content: string }>
  remappings: string[]
}

const importPattern = /^\s*import\s[^;]*?["']([^"']+)["']/gm

/**
 * Reads `entries` and everything that they import. Packages resolve as in Node, from the importing
 * file, because Hyperbridge's packages each pin their own version of a library.
 */
export function collectSources(entries: Record<string, string>): SoliditySources {
  const sources: SoliditySources['sources'] = {}
  const remappings = new Set<string>()

  function visit(path: string, content: string): void {
    sources[path] = { content }
    for (const [, specifier = ''] of content.matchAll(importPattern)) {
      const target = resolveImport(path, specifier)
      if (!specifier.startsWith('.')) remappings.add(`${path}:${specifier}=${target}`)
      if (!(target in sources)) visit(target, entries[target] ?? readSource(target))
    }
  }

  for (const [path, content] of Object.entries(entries)) visit(path, content)
  return { sources, remappings: [...remappings] }
}

export function readSource(path: string): string {
  return readFileSync(join(projectRoot, path), 'utf8')
}

function resolveImport(importer: string, specifier: string): string {
  if (specifier.startsWith('.')) return posix.join(posix.dirname(importer), specifier)
  if (specifier.startsWith('crossyard/')) return specifier.replace('crossyard/', 'sdk/')

  for (let folder = posix.dirname(importer); ; folder = posix.dirname(folder)) {
    const candidate = posix.join(folder, 'node_modules', specifier)
    if (existsSync(join(projectRoot, candidate))) return candidate
    if (folder === '.') throw new Error(`${importer} imports ${specifier}, which is not installed.`)
  }
}
