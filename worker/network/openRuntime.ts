import type { RpcBlock } from 'viem'
import { DamagedStorageError, StorageError } from '../store/errors.ts'
import type { Store } from '../store/store.ts'
import type { NetworkEvent } from './events.ts'
import { type Manifest, manifestEntry } from './manifest.ts'
import { Runtime } from './runtime.ts'

/** Opens and starts the network that `manifest` describes, and completes its genesis if it is new. */
export async function openRuntime(
  store: Store,
  manifest: Manifest,
  emit: (event: NetworkEvent) => void,
): Promise<Runtime> {
  let runtime: Runtime | undefined
  try {
    runtime = await Runtime.open(store, manifest, emit)
    const genesisHashes = await readGenesisHashes(runtime)
    if (!manifest.genesisHashes)
      await store.write(new Map([manifestEntry({ ...manifest, genesisHashes })]))
    for (const [id, hash] of Object.entries(manifest.genesisHashes ?? {}))
      if (genesisHashes[id] !== hash) throw new Error(`Chain ${id} has another genesis block.`)
    await runtime.resume()
    return runtime
  } catch (cause) {
    await runtime?.suspend()
    if (cause instanceof StorageError || !manifest.genesisHashes) throw cause
    throw new DamagedStorageError('its records cannot be read', cause)
  }
}

async function readGenesisHashes(runtime: Runtime): Promise<Record<string, string>> {
  const hashes: Record<string, string> = {}
  for (const [id, { rpc }] of runtime.nodes) {
    const block = await rpc({ method: 'eth_getBlockByNumber', params: ['earliest', false] })
    hashes[id] = (block as RpcBlock<'latest'>).hash
  }
  return hashes
}
