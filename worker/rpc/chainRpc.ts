import * as v from 'valibot'
import { jsonSize } from '../chain/answerSize.ts'
import { lowerCase } from '../chain/bytes.ts'
import type { Chain } from '../chain/chain.ts'
import type { Clock } from '../chain/clock.ts'
import {
  InterruptedError,
  InvalidTransactionError,
  LimitError,
  MalformedTransactionError,
  RefusalError,
} from '../chain/errors.ts'
import { limits } from '../chain/limits.ts'
import { withAliases } from './aliases.ts'
import { formatConsoleLog } from './consoleLog.ts'
import type { RpcContext, UnlockedAccount } from './context.ts'
import { RpcError, rpcErrorCodes } from './errors.ts'
import { createRpcHandler, type RpcHandler, type RpcMethods } from './handler.ts'
import { blockMethods } from './methods/blocks.ts'
import { callMethods } from './methods/calls.ts'
import { filterMethods, subscriptionMethods } from './methods/events.ts'
import { miningMethods } from './methods/mining.ts'
import { nodeMethods } from './methods/node.ts'
import { poolMethods } from './methods/pool.ts'
import { powerMethods } from './methods/powers.ts'
import { sendingMethods } from './methods/sending.ts'
import { simulateMethods } from './methods/simulate.ts'
import { stateMethods } from './methods/state.ts'
import { tokenMethods } from './methods/tokens.ts'
import { traceMethods } from './methods/traces.ts'
import { anObject } from './schemas.ts'

export type ChainRpcOptions = {
  chain: Chain
  clock: Clock
  /** Unlocked accounts, which the node signs for. */
  accounts: readonly UnlockedAccount[]
  /** Receives each line of Solidity's `console.log`. */
  onConsoleLog(text: string): void
}

const methodGroups = [
  nodeMethods,
  blockMethods,
  stateMethods,
  callMethods,
  traceMethods,
  simulateMethods,
  sendingMethods,
  filterMethods,
  subscriptionMethods,
  poolMethods,
  miningMethods,
  powerMethods,
  tokenMethods,
]

/** Ethereum's JSON-RPC over one chain, with anvil's dev methods. */
export function createChainRpc(options: ChainRpcOptions): RpcHandler {
  const { chain, clock, onConsoleLog } = options
  const accounts = new Map(options.accounts.map((account) => [lowerCase(account.address), account]))
  const log = (calls: readonly Uint8Array[]): void => {
    for (const line of chain.settings.silent ? [] : calls.map(formatConsoleLog))
      if (line !== undefined) onConsoleLog(line)
  }
  chain.logged.subscribe((calldata) => log([calldata]))

  const context: RpcContext = { chain, clock, accounts, log }
  const methods: RpcMethods = Object.assign({}, ...methodGroups.map((group) => group(context)))
  const handle = createRpcHandler(withAliases(methods))

  return async (request, session) => {
    try {
      const params = request?.params
      if (jsonSize(params, limits.requestBytes) > limits.requestBytes)
        throw new LimitError(`The request is over the size limit of ${limits.requestBytes} bytes.`)
      // anvil takes this method's parameters by name too.
      const isNamed = request?.method === 'anvil_reorg' && v.is(anObject, params)
      return await handle(isNamed ? { ...request, params: [params] } : request, session)
    } catch (error) {
      if (error instanceof InterruptedError)
        throw new RpcError(rpcErrorCodes.unavailable, error.message)
      throw error instanceof RefusalError ? toRpcError(error) : error
    }
  }
}

function toRpcError(error: RefusalError): RpcError {
  const { limitExceeded, transactionRejected, invalidInput, invalidParams } = rpcErrorCodes
  if (error instanceof LimitError) return new RpcError(limitExceeded, error.message)
  if (error instanceof MalformedTransactionError)
    return new RpcError(invalidParams, `Invalid parameter "transaction": ${error.message}`)
  const code = error instanceof InvalidTransactionError ? transactionRejected : invalidInput
  return new RpcError(code, error.message)
}
