// Contracts that tools know by their exact bytes, which no compiler gives.
import { concatHex, type Hex, numberToHex, size } from 'viem'
import type { Genesis, Hardfork } from '../chain/config.ts'

/** The deterministic deployment proxy. `forge script` refuses any other code at its address. */
export const create2DeployerCode: Hex =
  '0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe03601600081602082378035828234f58015156039578182fd5b8082525050506014600cf3'

/** EIP-4788. */
const beaconRootsCode: Hex =
  '0x3373fffffffffffffffffffffffffffffffffffffffe14604d57602036146024575f5ffd5b5f35801560495762001fff810690815414603c575f5ffd5b62001fff01545f5260205ff35b5f5ffd5b62001fff42064281555f359062001fff015500'

/** EIP-2935. */
const blockHistoryCode: Hex =
  '0x3373fffffffffffffffffffffffffffffffffffffffe14604657602036036042575f35600143038111604257611fff81430311604257611fff9006545f5260205ff35b5f5ffd5b5f35611fff60014303065500'

/** The contracts that each block writes to before its transactions. */
export function historyContracts(hardfork: Hardfork): Genesis['accounts'] {
  return {
    '0x000F3df6D732807Ef1319fB7B8bB8522d0Beac02': { nonce: 1, code: beaconRootsCode },
    ...(hardfork !== 'cancun' && {
      '0x0000F90827F1C53a10cb7A02335B175320002935': { nonce: 1, code: blockHistoryCode },
    }),
  }
}

/** Init code that deploys `code`: it copies what follows its own 9 bytes, and returns that. */
export function returning(code: Hex): Hex {
  return concatHex(['0x60', numberToHex(size(code), { size: 1 }), '0x8060095f395ff3', code])
}
