type NodeProcess = Partial<Record<'on' | 'off', (event: string, listener: () => void) => void>>

const node = (globalThis as { process?: NodeProcess }).process
// One listener for all, since Node warns of more than ten.
const listeners = new Set<() => void>()

function tellAll(): void {
  for (const listener of listeners) listener()
}

/**
 * Calls `listener` when Node is about to exit for lack of work, as it does beside an idle devnet.
 * Does nothing in a browser. Returns the function that stops listening.
 */
export function onProcessIdle(listener: () => void): () => void {
  if (listeners.size === 0) node?.on?.('beforeExit', tellAll)
  listeners.add(listener)
  return () => {
    listeners.delete(listener)
    if (listeners.size === 0) node?.off?.('beforeExit', tellAll)
  }
}
