import { setRecovery } from './recover.ts'

/**
 * Switches signature recovery to libsecp256k1 in WebAssembly, if that loads. For Node only: in a
 * browser it is no faster than JavaScript, and would double the download.
 */
export function loadFastRecovery(): Promise<void> {
  return import('tiny-secp256k1').then(
    ({ recover }) => setRecovery(recover),
    () => {},
  )
}
