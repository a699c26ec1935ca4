import { createWalletClient } from 'viem'
import { openDevnet } from '../../worker/devnet/devnet.ts'
import { openLocalBackend } from '../../worker/devnet/localBackend.ts'
import { StorageFullError } from '../../worker/store/errors.ts'
import { loadFastRecovery } from '../../worker/utils/fastRecovery.ts'

/** A wallet client on one of a devnet's chains, by default of its first account. */
export function walletOf(devnet, chain, account = devnet.accounts[0]) {
  const transport = devnet.transport(chain.id)
  return createWalletClient({ account, chain, transport, pollingInterval: 50 })
}

/** A devnet on the given database. Opening a memory store twice stands for a reload. */
export async function openOn(database, options = {}) {
  await loadFastRecovery()
  const open = (request, onEvent) => openLocalBackend(database, request, onEvent, options.modules)
  return openDevnet({ defaultPersist: false, backend: () => open }, options)
}

/** A view of `database` whose writes are refused whenever `shouldFail(batch)` says so. */
export function faultyStore(database, shouldFail) {
  return {
    ...database,
    async write(batch) {
      if (shouldFail(batch)) throw new StorageFullError(new Error('injected fault'))
      await database.write(batch)
    },
  }
}
