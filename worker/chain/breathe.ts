const longestRunMs = 25

let lastPause = 0

/**
 * Lets other requests in during long work. Promises alone never do: their callbacks all run before
 * the next message or timer.
 */
export function breathe(): Promise<void> | undefined {
  if (performance.now() - lastPause < longestRunMs) return undefined
  return new Promise((resolve) => {
    setTimeout(() => {
      lastPause = performance.now()
      resolve()
    })
  })
}
