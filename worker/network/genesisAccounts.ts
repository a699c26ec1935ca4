import * as v from 'valibot'
import { getAddress } from 'viem'
import { address, data, shortWord, uint64, uint256 } from '../rpc/schemas.ts'

/** Takes geth's `alloc` too: numbers as hex or decimal text, and hex without its 0x. */
export const genesisAccountsSchema = v.record(
  v.pipe(
    address,
    v.transform((key) => getAddress(key)),
  ),
  v.strictObject({
    balance: v.optional(uint256),
    nonce: v.optional(
      v.pipe(
        uint64,
        v.transform((nonce) => (nonce > Number.MAX_SAFE_INTEGER ? nonce : Number(nonce))),
      ),
    ),
    code: v.optional(data),
    storage: v.optional(v.record(shortWord, shortWord)),
  }),
)
