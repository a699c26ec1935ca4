import { ConflictingOptionsError } from '../network/errors.ts'
import { StorageError, StorageLockedError } from '../store/errors.ts'

/** Rethrows a failure to open `folder`. The devnet's own advice is for programs, and not for a command. */
export function explainStorage(folder: string | undefined, cause: unknown): never {
  if (cause instanceof StorageLockedError)
    throw new Error(`Another process is using ${folder}. Stop it, or choose another --db.`, {
      cause,
    })
  if (cause instanceof StorageError || cause instanceof ConflictingOptionsError)
    throw new Error(`Cannot open ${folder}, which was left as it is. ${cause.shortMessage}`, {
      cause,
    })
  throw cause
}
