import type { Address, Hex } from 'viem'
import { toBytes, toWord } from '../bytes.ts'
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
