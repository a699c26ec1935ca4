import type { ChainModules } from '../hub/moduleChain/chainModule.ts'
import { unpackArchive } from '../store/archive.ts'
import { DamagedStorageError, InvalidArchiveError } from '../store/errors.ts'
import { createMemoryStore } from '../store/memoryStore.ts'
import type { Entry } from '../store/store.ts'
import { type Manifest, readManifest } from './manifest.ts'
import { assertModulesSupplied } from './moduleChains/modules.ts'
import { openRuntime } from './openRuntime.ts'

export type NetworkFile = { manifest: Manifest; entries: readonly Entry[] }

/** Unpacks an exported network, and opens it in memory first to see that it can be opened. */
export async function readNetworkFile(
  file: Uint8Array,
  modules: ChainModules,
): Promise<NetworkFile> {
  const entries = await unpackArchive(file)
  const trial = createMemoryStore()
  await trial.write(new Map(entries))
  try {
    const manifest = await readManifest(trial)
    if (!manifest?.genesisHashes) throw new InvalidArchiveError('it holds no network')
    assertModulesSupplied(manifest, modules)
    await (await openRuntime(trial, manifest, { modules, emit: () => {} })).suspend()
    return { manifest, entries }
  } catch (cause) {
    if (!(cause instanceof DamagedStorageError)) throw cause
    throw new InvalidArchiveError('the network in it is damaged', cause)
  }
}
