import type { Clients } from '../../sdk/clients/clients.ts'
import { watchNetwork } from '../../sdk/clients/watchNetwork.ts'

/** Reads after each change of the network until `isDone`, or the time is up. Gives the last value. */
export async function readUntil<value>(
  clients: Clients,
  read: () => Promise<value>,
  isDone: (value: value) => boolean,
  timeout: number,
): Promise<value> {
  let wake = (): void => {}
  let isOver = false
  const unwatch = watchNetwork(clients, () => wake())
  const giveUp = (): void => {
    isOver = true
    wake()
  }
  // To Playwright, 0 means no limit.
  const timer = timeout > 0 ? setTimeout(giveUp, timeout) : undefined
  try {
    while (true) {
      const wasOver = isOver
      const changed = new Promise<void>((resolve) => {
        wake = resolve
      })
      const value = await read()
      if (isDone(value) || wasOver) return value
      await changed
    }
  } finally {
    clearTimeout(timer)
    unwatch()
  }
}
