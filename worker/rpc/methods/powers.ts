import * as v from 'valibot'
import type { Hex } from 'viem'
import { decodeSentTransaction } from '../../chain/blobs.ts'
import { toBytes } from '../../chain/bytes.ts'
import type { Environment } from '../../chain/evm/execution.ts'
import type { Transaction } from '../../chain/transaction.ts'
import type { RpcContext } from '../context.ts'
import { invalidParameter, method, parseParameter, type RpcMethods } from '../handler.ts'
import { fillRequest } from '../requests.ts'
import * as schemas from '../schemas.ts'
import { dumpState, readStateDump } from '../stateDump.ts'
import { type TransactionRequest, transactionRequest } from '../transactionRequest.ts'
import { signOrImpersonate } from '../wallet.ts'

const { address, data, flag, index, list, slot, uint64, uint256, word } = schemas

const reorgEntry = v.lazy((input) => (typeof input === 'string' ? data : transactionRequest))
const reorgPairs = v.nullish(
  list(v.strictTuple([reorgEntry, index], 'expected [transaction, index]')),
  [],
)
const reorgOptions = schemas.fields({ depth: index, tx_block_pairs: reorgPairs })
const noHistory = v.optional(v.literal(false, 'a dump holds the latest state alone'))

/** What only a dev node allows: setting state, impersonating, and rewriting recent blocks. */
export function powerMethods(context: RpcContext): RpcMethods {
  const { chain } = context
  return {
    anvil_setBalance: method({ address, balance: uint256 }, (edit) => chain.setState([edit])),
    anvil_addBalance: method({ address, amount: uint256 }, ({ address, amount }) =>
      chain.addBalance(address, amount),
    ),
    anvil_setCode: method({ address, code: data }, (edit) => chain.setState([edit])),
    anvil_setNonce: method({ address, nonce: uint64 }, (edit) => chain.setState([edit])),
    anvil_setStorageAt: method({ address, slot, value: word }, async (args) => {
      await chain.setState([{ address: args.address, storage: { [args.slot]: args.value } }])
      return true
    }),
    anvil_dumpState: method({ withHistory: noHistory }, () => dumpState(chain)),
    anvil_loadState: method({ state: data }, async ({ state }) => {
      await chain.setState(await readStateDump(state))
      return true
    }),

    anvil_impersonateAccount: method({ address }, ({ address }) =>
      chain.configure(({ impersonated = [] }) => ({
        impersonated: [...new Set([...impersonated, address])],
      })),
    ),
    anvil_stopImpersonatingAccount: method({ address }, ({ address }) =>
      chain.configure(({ impersonated = [] }) => ({
        impersonated: impersonated.filter((other) => other !== address),
      })),
    ),
    anvil_autoImpersonateAccount: method({ enabled: flag }, ({ enabled }) =>
      chain.configure(() => ({ impersonateAll: enabled })),
    ),

    anvil_rollback: method({ depth: v.optional(uint64, 1) }, ({ depth }) => chain.rewind(depth)),
    anvil_reorg: method({ depth: v.unknown(), transactions: v.unknown() }, (args) => {
      // anvil takes its two fields by position or in one object.
      const { depth, tx_block_pairs: pairs } =
        typeof args.depth === 'object' && args.transactions === undefined
          ? parseParameter('options', reorgOptions, args.depth)
          : {
              depth: parseParameter('depth', index, args.depth),
              tx_block_pairs: parseParameter('transactions', reorgPairs, args.transactions),
            }
      if (pairs.some(([, position]) => position >= depth))
        throw invalidParameter('transactions', `each block index must be below the depth, ${depth}`)
      return chain.rewind(BigInt(depth), async (builder, position) => {
        for (const [entry] of pairs.filter((pair) => pair[1] === position))
          await builder.add(await rivalTransaction(context, entry, builder.environment))
      })
    }),
  }
}

async function rivalTransaction(
  context: RpcContext,
  entry: Hex | TransactionRequest,
  environment: Environment,
): Promise<Transaction> {
  if (typeof entry === 'string') return decodeSentTransaction(context.chain.engine, toBytes(entry))
  return signOrImpersonate(context, await fillRequest(context, entry, environment))
}
