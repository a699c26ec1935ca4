export {
  CallAbandonedError,
  ConflictingOptionsError,
  DevnetClosedError,
  InvalidOptionsError,
  MissingModuleError,
  UnknownChainError,
  UnknownSnapshotError,
} from '../network/errors.ts'
export {
  DamagedStorageError,
  InvalidArchiveError,
  NewerFormatError,
  StorageError,
  StorageFailedError,
  StorageFullError,
  StorageLockedError,
  StorageUnavailableError,
} from '../store/errors.ts'
export { CallInterruptedError, DevnetUnresponsiveError, WorkerLoadError } from './errors.ts'
