import { readFileSync, statSync } from 'node:fs'
import { decodeText } from '../../scenario/decode.ts'

const mostBytes = 1024

/** The text of a file that is small enough to be a key's, if `path` names one. */
export function readKeyFile(path: string): string | undefined {
  try {
    const stats = statSync(path)
    return stats.isFile() && stats.size <= mostBytes ? decodeText(readFileSync(path)) : undefined
  } catch {
    // The system's message quotes the path, which may be a mistyped key.
    return undefined
  }
}
