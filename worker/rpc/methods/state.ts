import type { Address, Hex } from 'viem'
import { AnswerSize } from '../../chain/answerSize.ts'
import { toHex, toQuantity, toWord } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import type { State } from '../../chain/state/state.ts'
import { environmentAt, requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { toJson } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { address, atBlock, type BlockId, entriesOf, list, mapping, slot, word } from '../schemas.ts'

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
    eth_getAccount: method({ address, block: atBlock }, async ({ address, block }) =>
      toJson(await (await stateAt(block)).account(address)),
    ),
    eth_getAccountInfo: method({ address, block: atBlock }, async ({ address, block }) => {
      const state = await stateAt(block)
      const { balance, nonce } = await state.account(address)
      return toJson({ balance, nonce, code: toHex(await state.code(address)) })
    }),
    eth_getStorageAt: method({ address, slot, block: atBlock }, async (args) => {
      const state = await stateAt(args.block)
      return toWord(await state.slot(args.address, args.slot))
    }),
    eth_getStorageValues: method(
      { slots: mapping(address, list(word)), block: atBlock },
      async ({ slots, block }) => {
        const state = await stateAt(block)
        const readEach = slotReader(chain)
        const values: Record<Address, Hex[]> = {}
        for (const [address, keys] of entriesOf(slots))
          values[address] = await readEach(keys, async (key) =>
            toWord(await state.slot(address, key)),
          )
        return values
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
        const storageProof = await slotReader(chain)(slots, async (key) => ({
          key,
          value: toQuantity(await state.slot(address, key)),
          proof: (await archive.states.prove(storageRoot, key)).map(toHex),
        }))
        return toJson({
          address,
          ...account,
          storageHash: storageRoot,
          accountProof: accountProof.map(toHex),
          storageProof,
        })
      },
    ),
  }
}

type SlotReader = <item>(keys: readonly Hex[], read: (key: Hex) => Promise<item>) => Promise<item[]>

/** Reads for one answer, which may be of any number of slots. */
function slotReader({ engine }: Chain): SlotReader {
  const size = new AnswerSize('Ask for fewer slots.')
  const pacer = engine.pacer()
  return async (keys, read) => {
    const items = []
    for (const key of keys) {
      await pacer.pauseIfDue()
      items.push(size.add(await read(key)))
    }
    return items
  }
}
