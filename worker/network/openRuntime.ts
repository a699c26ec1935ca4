import { type RpcBlock, zeroAddress } from 'viem'
import { DamagedStorageError, StorageError } from '../store/errors.ts'
import type { Store } from '../store/store.ts'
import { auditHeads } from './audit/audit.ts'
import { type Manifest, manifestEntry } from './manifest.ts'
import { Runtime, type Surroundings } from './runtime.ts'

/** Opens and starts the network that `manifest` describes, and completes its genesis if it is new. */
export async function openRuntime(
  store: Store,
  manifest: Manifest,
  surroundings: Surroundings,
): Promise<Runtime> {
  const runtime = await (manifest.genesisHashes ? reopen : create)(store, manifest, surroundings)
  await runtime.resume()
  return runtime
}

async function create(
  store: Store,
  manifest: Manifest,
  surroundings: Surroundings,
): Promise<Runtime> {
  const runtime = await Runtime.open(store, manifest, surroundings)
  const genesisHashes = await readGenesisHashes(runtime)
  await store.write(new Map([manifestEntry({ ...manifest, genesisHashes })]))
  return runtime
}

/** Opens a stored network, suspended, and checks that it can go on. */
export async function reopen(
  store: Store,
  manifest: Manifest,
  surroundings: Surroundings,
): Promise<Runtime> {
  let isChecked = false
  // A chain or hub that writes its head while opening has lost it, and would hide that with a genesis.
  const guarded: Store = {
    ...store,
    async write(batch) {
      const head = isChecked ? undefined : [...batch.keys()].find((key) => key.endsWith('/head'))
      if (head) throw new DamagedStorageError(`it lacks the record ${head}`)
      await store.write(batch)
    },
  }
  try {
    const runtime = await Runtime.open(guarded, manifest, surroundings)
    const hashes = await readGenesisHashes(runtime)
    for (const [id, { rpc }] of runtime.nodes) {
      if (hashes[id] !== manifest.genesisHashes?.[id])
        throw new DamagedStorageError(`chain ${id} has another genesis block`)
      await rpc({ method: 'eth_getBalance', params: [zeroAddress, 'latest'] })
    }
    await auditHeads(runtime)
    isChecked = true
    return runtime
  } catch (cause) {
    throw cause instanceof StorageError
      ? cause
      : new DamagedStorageError('its records cannot be read', cause)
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
