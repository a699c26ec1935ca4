import { maxUint64 } from 'viem'
import { attempt, parseInteger } from '../../lib/inputs.ts'

/** `undefined` if no block can have it. */
export function parseHeight(text: string): bigint | undefined {
  return attempt(() => parseInteger(text, 0n, maxUint64)).value
}
