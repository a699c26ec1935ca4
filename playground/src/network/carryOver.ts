// What localStorage holds of a network, as the first release left it, moves to the network's store.
import * as v from 'valibot'
import type { DeployedContract } from '../lib/contract.ts'
import { createSavedStore } from '../lib/store.ts'
import { devnet, persist } from './devnet.ts'
import { era } from './era.ts'
import { storeSources } from './sources.ts'

const contracts = createSavedStore(
  `${persist}.deployments`,
  v.array(v.custom<DeployedContract>(() => true)),
  [],
)

/** One that no chain has stays behind: an import of an old file may bring its code back. */
async function moveContracts(): Promise<void> {
  const left: DeployedContract[] = []
  for (const contract of contracts.get().toReversed())
    await devnet.contracts.add(contract).catch(() => left.unshift(contract))
  if (left.length < contracts.get().length) contracts.set(left)
}

/** It never fails. What could not be moved is tried again at the next visit. */
export const carriedOver = Promise.allSettled([moveContracts(), storeSources()])

era.subscribe(moveContracts)
