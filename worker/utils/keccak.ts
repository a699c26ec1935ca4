import { keccak_256 } from '@noble/hashes/sha3.js'
import { createKeccak } from 'hash-wasm'

let hash: (data: Uint8Array) => Uint8Array = keccak_256
let loading: Promise<void> | undefined

/** Always returns a fresh array: ethereumjs reads its buffer from offset 0. */
export function keccak256(data: Uint8Array): Uint8Array {
  return hash(data)
}

/** Switches `keccak256` to WebAssembly, where the page's content security policy allows it. */
export function loadFastKeccak(): Promise<void> {
  loading ??= createKeccak(256).then(
    (hasher) => {
      hash = (data) => hasher.init().update(data).digest('binary')
    },
    () => {},
  )
  return loading
}
