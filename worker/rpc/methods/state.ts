import type { Address } from 'viem'
import { toHex, toQuantity, toWord } from '../../chain/bytes.ts'
import type { State } from '../../chain/state/state.ts'
import { environmentAt, requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { toJson } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { address, atBlock, type BlockId, entriesOf, list, mapping, word } from '../schemas.ts'

/** Accounts and their proofs, at any block. */
export function stateMethods({ chain }: RpcContext): RpcMethods {
  const stateAt = async (id: BlockId): Promise<State> =>
    id === 'pending'
      ? (await environmentAt(chain, id)).state
      : chain.history.archive.stateAfter(await requireBlock(chain, id))

  const nonceAt = async (address: Address, id: BlockId): Promise<bigint> => {
    if (id === 'pending') return chain.nextNonce(address)
    return (await (await stateAt(id)).account(address)).nonce
  }

  return {
    eth_getBalance: method({ address, block: atBlock }, async ({ address, block }) => {
      const state = await stateAt(block)
      return toQuantity((await state.account(address)).balance)
    }),
    eth_getTransactionCount: method({ address, block: atBlock }, async ({ address, block }) =>
      toQuantity(await nonceAt(address, block)),
    ),
    eth_getCode: method({ address, block: atBlock }, async ({ address, block }) => {
      const state = await stateAt(block)
      return toHex(await state.code(address))
    }),
    eth_getStorageAt: method({ address, slot: word, block: atBlock }, async (args) => {
      const state = await stateAt(args.block)
      return toWord(await state.slot(args.address, args.slot))
    }),
    eth_getStorageValues: method(
      { slots: mapping(address, list(word)), block: atBlock },
      async ({ slots, block }) => {
        const state = await stateAt(block)
        const values = entriesOf(slots).map(async ([address, keys]) => [
          address,
          (await Promise.all(keys.map((key) => state.slot(address, key)))).map(toWord),
        ])
        return Object.fromEntries(await Promise.all(values))
      },
    ),
    eth_getProof: method(
      { address, slots: list(word), block: atBlock },
      async ({ address, slots, block: id }) => {
        const { archive } = chain.history
        const block = await requireBlock(chain, id)
        const state = archive.stateAfter(block)
        const { storageRoot, ...account } = await state.account(address)
        const accountProof = await archive.states.prove(block.header.stateRoot, address)
        const storageProof = slots.map(async (key) => ({
          key,
          value: toQuantity(await state.slot(address, key)),
          proof: (await archive.states.prove(storageRoot, key)).map(toHex),
        }))
        return toJson({
          address,
          ...account,
          storageHash: storageRoot,
          accountProof: accountProof.map(toHex),
          storageProof: await Promise.all(storageProof),
        })
      },
    ),
  }
}
