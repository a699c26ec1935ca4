// The first release kept these in localStorage. They move to their network's store when it opens.
import * as v from 'valibot'
import type { DeployedContract } from '../lib/contract.ts'
import { createSavedStore } from '../lib/store.ts'
import { devnet, persist } from './devnet.ts'
import { era } from './era.ts'

const contracts = createSavedStore(
  `${persist}.deployments`,
  v.array(v.custom<DeployedContract>(() => true)),
  [],
)

const sources = createSavedStore(`${persist}.sources`, v.record(v.string(), v.string()), {})

/** One that no chain has stays behind: an import of an old file may bring its code back. */
async function moveContracts(): Promise<void> {
  const left: DeployedContract[] = []
  for (const contract of contracts.get().toReversed())
    await devnet.contracts.add(contract).catch(() => left.unshift(contract))
  if (left.length < contracts.get().length) contracts.set(left)
}

async function moveSources(): Promise<void> {
  const texts = Object.entries(sources.get())
  for (const [name, text] of texts) await devnet.sources.set(name, text)
  if (texts.length > 0) sources.set({})
}

/** It never fails. What could not be moved is tried again at the next visit. */
export const carriedOver = Promise.allSettled([moveContracts(), moveSources()])

era.subscribe(moveContracts)
