import { type Artifact, compileSolidity } from '../../.scripts/solidity.ts'
import { readSource } from '../../.scripts/soliditySources.ts'

/** Compiles a file, given by its path from the project's root. Results are cached on disk. */
export function compileFile(path: string): Record<string, Artifact> {
  return compileSolidity({ [path]: readSource(path) })
}

/** Compiles Solidity text, which may import installed packages and `crossyard/contracts/…`. */
export function compileText(source: string): Record<string, Artifact> {
  return compileSolidity({ 'e2e/Inline.sol': source })
}
