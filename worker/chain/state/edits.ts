import type { Address, Hex } from 'viem'
import { toBytes, toWord } from '../bytes.ts'
import { LimitError } from '../errors.ts'
import { limits } from '../limits.ts'
import type { State } from './state.ts'

/** A change to one account that no transaction made. What it leaves out stays as it is. */
export type StateEdit = {
  address: Address
  balance?: bigint | undefined
  nonce?: bigint | undefined
  code?: Hex | undefined
  /** Empties the storage before `storage` is written. */
  clearStorage?: boolean | undefined
  storage?: Partial<Record<Hex, Hex>> | undefined
}

/** Refuses more accounts and slots than can be hashed at once. It takes each account's storage. */
export function checkStateSize(storages: readonly StateEdit['storage'][]): void {
  const entries = storages.reduce((sum, slots = {}) => sum + 1 + Object.keys(slots).length, 0)
  if (entries > limits.stateEntries)
    throw new LimitError(
      `The state is over the limit of ${limits.stateEntries} accounts and slots.`,
    )
}

export async function applyEdits(state: State, edits: readonly StateEdit[]): Promise<void> {
  for (const { address, balance, nonce, code, clearStorage, storage = {} } of edits) {
    if (balance !== undefined) await state.update(address, { balance })
    if (nonce !== undefined) await state.update(address, { nonce })
    if (code !== undefined) await state.setCode(address, toBytes(code))
    if (clearStorage) await state.clearStorage(address)
    for (const [slot, value] of Object.entries(storage))
      if (value) await state.setSlot(address, toWord(BigInt(slot)), BigInt(value))
  }
}
