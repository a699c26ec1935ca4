import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { unpackArchive } from '../store/archive.ts'
import { DamagedStorageError, InvalidArchiveError } from '../store/errors.ts'
import { heapGuard, heapOfEntry, heapOfRecord } from '../store/heap.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import type { Entry, Store } from '../store/store.ts'
import { auditAll, isUndoEntry } from './audit/audit.ts'
import { checkStoredOptions, type Manifest, manifestKey, readManifest } from './manifest.ts'
import { assertModulesSupplied } from './moduleChains/modules.ts'
import { reopen } from './openRuntime.ts'

export type NetworkFile = { manifest: Manifest; entries: readonly Entry[] }

const binaryKey = /(^|\/)data\/(chain\/\d+\/(block|code|preimage|number|forks)|.*\/node)\//
/** JSON that is read on demand. A running network holds the rest in memory, all at once. */
const historyKey =
  /^undo\/|^data\/(chain\/\d+\/(outcome|transaction)|ismp\/(hub|relayChain|moduleChain))\//

export function readNetworkFile(file: Uint8Array): Promise<NetworkFile> {
  return refusingDamage(async () => {
    const entries = await unpackArchive(file)
    assertParsable(entries)
    const manifest = await readManifest(await storeOf(entries, ([key]) => key === manifestKey))
    if (!manifest?.genesisHashes) throw new InvalidArchiveError('it holds no network')
    checkStoredOptions(manifest)
    return { manifest, entries }
  })
}

/** Opens the network in memory, and checks every record. */
export function checkNetworkFile(
  { manifest, entries }: NetworkFile,
  modules: ChainModules,
): Promise<void> {
  assertModulesSupplied(manifest, modules)
  return refusingDamage(async () => {
    const trial = await storeOf(entries, (entry) => !isUndoEntry(entry))
    await auditAll(await reopen(trial, manifest, { modules, emit: () => {} }), entries)
  })
}

async function storeOf(
  entries: readonly Entry[],
  isKept: (entry: Entry) => boolean,
): Promise<Store> {
  const store = createMemoryStore()
  await store.write(new Map(entries.filter(isKept)))
  return store
}

function assertParsable(entries: readonly Entry[]): void {
  const assertFits = heapGuard()
  let held = entries.reduce((sum, [key]) => sum + heapOfEntry(key), 0)
  for (const [key, value] of entries) {
    if (binaryKey.test(key)) continue
    const size = heapOfRecord(value)
    assertFits(held + size)
    if (!historyKey.test(key)) held += size
  }
}

async function refusingDamage<result>(read: () => Promise<result>): Promise<result> {
  try {
    return await read()
  } catch (cause) {
    if (!(cause instanceof DamagedStorageError)) throw cause
    throw new InvalidArchiveError(`the network in it is damaged: ${cause.problem}`, cause)
  }
}
