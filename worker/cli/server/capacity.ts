const mebibyte = 1024 * 1024

/** What keeps a server within a heap of 512 MB, whatever its clients do. docs/cli.md lists them. */
export const serverLimits = {
  batchCalls: 1000,
  jsonValues: 500_000,
  jsonDepth: 100,
  /** Under the 100 MiB that WebSocket clients take by default. */
  answerBytes: 100_000_000,
  /** Of all connections together. */
  heldRequestBytes: 128 * mebibyte,
  heldAnswerBytes: 256 * mebibyte,
  runningCalls: 8,
  runningCallsOfSocket: 4,
  /** A socket with more than this unread is behind, and its calls wait. */
  socketBacklogBytes: mebibyte,
  socketUnreadBytes: 128 * mebibyte,
  unreadSeconds: 60,
} as const

/** What one message holds of a budget. */
export type Lease = {
  /** `false` if the budget has not that much left, and then nothing is taken. */
  grow(bytes: number): boolean
  end(): void
}

/** Memory that all connections share. */
export class Budget {
  readonly #assured: number
  #left: number

  /** Each lease gets `assured` bytes whatever is left, so that large messages do not starve small ones. */
  constructor(bytes: number, assured = 0) {
    this.#left = bytes
    this.#assured = assured
  }

  get isSpent(): boolean {
    return this.#left <= 0
  }

  /** `taken` is what is in memory already, and so cannot be refused. */
  lease(taken = 0): Lease {
    let held = taken
    this.#left -= taken
    return {
      grow: (bytes) => {
        if (bytes > this.#left && held + bytes > this.#assured) return false
        this.#left -= bytes
        held += bytes
        return true
      },
      end: () => {
        this.#left += held
        held = 0
      },
    }
  }
}

/** Runs a few tasks at a time, in the order in which they come. */
export class Slots {
  readonly #waiting: (() => void)[] = []
  #free: number

  constructor(count: number) {
    this.#free = count
  }

  async run<result>(task: () => Promise<result>): Promise<result> {
    if (this.#free > 0) this.#free--
    else await new Promise<void>((resolve) => this.#waiting.push(resolve))
    try {
      return await task()
    } finally {
      const next = this.#waiting.shift()
      if (next) next()
      else this.#free++
    }
  }
}

export type Capacity = { requests: Budget; answers: Budget; calls: Slots }

export function createCapacity(): Capacity {
  return {
    requests: new Budget(serverLimits.heldRequestBytes),
    answers: new Budget(serverLimits.heldAnswerBytes, 16 * 1024),
    calls: new Slots(serverLimits.runningCalls),
  }
}
