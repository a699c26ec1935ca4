import { CrossyardError } from '../../sdk/errors/base.ts'

/** EIP-1474's "resource unavailable". viem does not retry it. */
const resourceUnavailable = -32002

/** The base of every failure to open, read or write a stored network. */
export class StorageError extends CrossyardError {
  readonly code: number = resourceUnavailable
}

export class StorageFullError extends StorageError {
  constructor(cause: unknown) {
    super('StorageFullError', 'The devnet has run out of storage, so this change was not made.', {
      advice: 'Everything before it is safe. Free some space, or call `devnet.reset()`.',
      cause,
    })
  }
}

export class StorageFailedError extends StorageError {
  constructor(cause: unknown) {
    super('StorageFailedError', 'The devnet could not use its storage.', {
      advice: 'It is at its last whole state. Reopen it, or reload the page.',
      cause,
    })
  }
}

export class StorageUnavailableError extends StorageError {
  constructor(problem: string, cause?: unknown) {
    super('StorageUnavailableError', `The devnet cannot be stored: ${problem}.`, {
      advice: 'Pass `persist: false` to keep it in memory.',
      cause,
    })
  }
}

export class StorageLockedError extends StorageError {
  constructor(name: string, holder: 'process' | 'tab') {
    super('StorageLockedError', `The devnet "${name}" is open in this or another ${holder}.`, {
      advice: 'Close it there, or choose another `persist`.',
    })
  }
}

const leftAlone = 'It was left as it is.'

export class DamagedStorageError extends StorageError {
  readonly problem: string

  constructor(problem: string, cause?: unknown) {
    super('DamagedStorageError', `The store is damaged, or is not a devnet: ${problem}.`, {
      advice: `${leftAlone} Choose another \`persist\`, or remove it with \`deleteDevnet\`.`,
      cause,
    })
    this.problem = problem
  }
}

export class NewerFormatError extends StorageError {
  constructor() {
    super('NewerFormatError', 'A newer version of Crossyard stored this network.', {
      advice: `${leftAlone} Upgrade crossyard and reload the page, or choose another \`persist\`.`,
    })
  }
}

export class InvalidArchiveError extends CrossyardError {
  constructor(problem: string, cause?: unknown) {
    super('InvalidArchiveError', `The network file was refused: ${problem}.`, {
      advice: 'Nothing was changed. Use a file from `devnet.export()`, as it was written.',
      cause,
    })
  }
}
