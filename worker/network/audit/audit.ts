import { Pacer } from '../../chain/pacer.ts'
import { damagedRecord } from '../../store/records.ts'
import { readUndoEntry } from '../../store/snapshotStore.ts'
import { type Batch, type Entry, type Store, substore } from '../../store/store.ts'
import type { Runtime } from '../runtime.ts'
import { readSources } from '../sources.ts'
import { chainRules, checkChainHead } from './chainRules.ts'
import { relayerRules } from './relayerRules.ts'
import { applyRules, type Rule } from './rules.ts'
import { checkRuntimeHead, runtimeRules } from './runtimeRules.ts'
import { checkValidatorSets } from './validatorSets.ts'

type Part = { store: Store; rules: readonly Rule[] }
type Check = (entries: Iterable<readonly [string, Uint8Array | undefined]>) => Promise<void>

/** What relayers and validators keep. It is small, whatever the length of the history. */
const workingFolders = ['data/yar/', 'data/ismp/relayer/', 'data/ismp/validators/']

/** Checks all but a network's history, whose length therefore costs nothing. */
export async function auditHeads(runtime: Runtime): Promise<void> {
  const check = await checkHeads(runtime, new Pacer())
  for (const folder of workingFolders) await check(await runtime.store.scan(folder))
  await checkValidatorSets(runtime)
  await readSources(runtime.store)
  await runtime.snapshots.list()
}

/**
 * Checks every record, and then goes back through the snapshots, checking what each restores. So
 * `runtime` is on a copy of the network, which lacks the undo log and is of no use afterwards.
 */
export async function auditAll(runtime: Runtime, entries: readonly Entry[]): Promise<void> {
  const { store, snapshots } = runtime
  const pacer = new Pacer()
  await (await checkHeads(runtime, pacer))(entries)

  const reverts = new Map<number, Batch | undefined>()
  for (const { id } of await snapshots.list()) reverts.set(id, undefined)
  for (const entry of entries.filter(isUndoEntry)) {
    const { id, key, value } = readUndoEntry(entry)
    if (!reverts.has(id)) throw damagedRecord(store, entry[0], 'belongs to no snapshot')
    reverts.set(id, (reverts.get(id) ?? new Map()).set(key, value))
  }
  for (const batch of [...reverts.values()].reverse()) {
    if (!batch) continue
    await store.write(batch)
    await (await checkHeads(runtime, pacer))(batch)
  }
}

export function isUndoEntry([key]: Entry): boolean {
  return key.startsWith('undo/')
}

/** Checks each chain's head. Resolves with a check of other records against those heads. */
async function checkHeads({ store, nodes, config }: Runtime, pacer: Pacer): Promise<Check> {
  const heights = new Map<string, bigint>()
  const parts: Part[] = []
  for (const [id, { chain }] of nodes) {
    const part = substore(store, `data/chain/${id}`)
    const height = await checkChainHead(part, chain.engine)
    heights.set(String(id), height)
    parts.push({ store: part, rules: chainRules(chain.engine, height) })
  }

  const runtimes = new Map([['hub', 'hub']])
  for (const { chainId, stateMachine } of Object.values(config.moduleChains))
    runtimes.set(String(chainId), `moduleChain/${stateMachine}`).set('relayChain', 'relayChain')
  for (const [id, folder] of runtimes) {
    const part = substore(store, `data/ismp/${folder}`)
    heights.set(id, await checkRuntimeHead(part))
    parts.push({ store: part, rules: runtimeRules })
  }
  parts.push({ store: substore(store, 'data'), rules: relayerRules(heights) })

  return async (entries) => {
    for (const [key, bytes] of entries) {
      await pacer.pauseIfDue()
      const part = parts.find(({ store }) => key.startsWith(store.prefix ?? ''))
      if (!bytes || !part) continue
      const record = { store: part.store, key: key.slice(part.store.prefix?.length), bytes }
      await applyRules(part.rules, record)
    }
  }
}
