import { BaseError } from 'viem'

export type CrossyardErrorOptions = {
  /** What the caller can do about it. */
  advice?: string | undefined
  cause?: unknown
}

/** The base of every error that Crossyard throws. Each kind has a stable `name`. */
export class CrossyardError extends BaseError {
  /** Set if the cause may go away by itself, so that trying again makes sense. */
  readonly isPassing: boolean = false

  constructor(name: string, message: string, { advice, cause }: CrossyardErrorOptions = {}) {
    super(message, {
      name,
      metaMessages: advice ? [advice] : undefined,
      cause: cause instanceof Error ? cause : undefined,
    })
    // When viem wraps an error in one of its own, it shows only these details of it.
    this.details = [message, advice, this.details].filter(Boolean).join(' ')
  }
}
