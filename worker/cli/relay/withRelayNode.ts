import { openDiskStore } from '../../store/diskStore.ts'
import * as field from '../../store/fields.ts'
import { readRecord, writeRecord } from '../../store/records.ts'
import type { Store } from '../../store/store.ts'
import { type Config, loadConfig } from '../config/config.ts'
import { explainStorage } from '../explainStorage.ts'
import { keyUsesOf, refuseDevKeys } from '../outside/devKeys.ts'
import { openRelayNode, type RelayNode } from './relayNode.ts'

export type RelayNodeOptions = { config: string; db: string; allowDevKeys?: boolean }

const formatKey = 'relayFormat'
const format = 1

/** Runs `task` on the node that a config and a database describe, and closes it. */
export async function withRelayNode(
  options: RelayNodeOptions,
  signal: AbortSignal,
  task: (node: RelayNode, config: Config) => Promise<void>,
): Promise<void> {
  const config = await loadConfig(options.config)
  if (!options.allowDevKeys) refuseDevKeys(keyUsesOf(config))
  const database = await openDiskStore(options.db).catch((error: unknown) =>
    explainStorage(options.db, error),
  )
  try {
    await claim(database, options.db)
    await task(await openRelayNode(config, database, signal), config)
  } finally {
    await database.close()
  }
}

/** The folder of a devnet opens just as well, and must be left alone. */
async function claim(store: Store, folder: string): Promise<void> {
  const stored = await readRecord(store, formatKey, field.count)
  if (stored === format) return
  if (stored !== undefined) throw new Error(`A newer crossyard wrote ${folder}. Upgrade to use it.`)
  if ((await store.scan('')).length > 0)
    throw new Error(`${folder} is not a relayer's folder. Choose another --db.`)
  await writeRecord(store, formatKey, format)
}
