import { type Address, encodeFunctionData, erc20Abi, type Hex } from 'viem'
import { toHex, toWord } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { simulate } from '../../chain/simulation.ts'
import { applyEdits, type StateEdit } from '../../chain/state/edits.ts'
import { environmentAt } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { RpcError, rpcErrorCodes } from '../errors.ts'
import { method, type RpcMethods } from '../handler.ts'
import { toCall } from '../requests.ts'
import { address, uint256 } from '../schemas.ts'

/** Each try runs the getter again. */
const mostSlotsTried = 64

/** Sets an ERC-20 balance or allowance, by finding the slot that holds it. */
export function tokenMethods({ chain }: RpcContext): RpcMethods {
  const set = async (token: Address, getter: Hex, amount: bigint): Promise<void> =>
    chain.setState([await findEdit(chain, token, getter, amount)])

  return {
    anvil_dealERC20: method({ owner: address, token: address, amount: uint256 }, (args) => {
      const getter = { abi: erc20Abi, functionName: 'balanceOf', args: [args.owner] } as const
      return set(args.token, encodeFunctionData(getter), args.amount)
    }),
    anvil_setERC20Allowance: method(
      { owner: address, spender: address, token: address, amount: uint256 },
      ({ owner, spender, token, amount }) => {
        const getter = { abi: erc20Abi, functionName: 'allowance', args: [owner, spender] } as const
        return set(token, encodeFunctionData(getter), amount)
      },
    ),
  }
}

/** Tries each slot that `getter` reads, until one makes it return `amount`. */
async function findEdit(
  chain: Chain,
  token: Address,
  getter: Hex,
  amount: bigint,
): Promise<StateEdit> {
  const call = toCall(chain, { to: token, data: getter })
  const latest = await environmentAt(chain, 'latest')
  const { accessList = [] } = await simulate(chain.engine, call, latest, { listAccesses: true })

  async function isReturned(edit: StateEdit, word: Hex): Promise<boolean> {
    const state = latest.state.fork()
    await applyEdits(state, [edit])
    const { output, error } = await simulate(chain.engine, call, { ...latest, state })
    return !error && toHex(output) === word
  }

  const slots = accessList.flatMap(({ address, storageKeys }) =>
    storageKeys.map((slot) => ({ address, slot })),
  )
  for (const { address, slot } of slots.slice(0, mostSlotsTried)) {
    const edit = (word: Hex): StateEdit => ({ address, storage: { [slot]: word } })
    // A second value rules out a slot that only seems to work, because nothing had to change.
    const [word, other] = [toWord(amount), toWord(amount ^ 1n)]
    if ((await isReturned(edit(word), word)) && (await isReturned(edit(other), other)))
      return edit(word)
  }
  throw new RpcError(
    rpcErrorCodes.invalidInput,
    `No storage slot holds this amount of the token ${token} as it is.`,
  )
}
