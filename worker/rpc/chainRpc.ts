import type { LocalAccount } from 'viem'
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
import { formatConsoleLog } from './consoleLog.ts'
import type { RpcContext } from './context.ts'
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

export type ChainRpcOptions = {
  chain: Chain
  clock: Clock
  /** Unlocked accounts, which the node signs for. */
  accounts: readonly LocalAccount[]
  /** Receives each line of Solidity's `console.log`. */
  onConsoleLog(text: string): void
}

const methodGroups = [
  nodeMethods,
  blockMethods,
  stateMethods,
  callMethods,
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
  const handle = createRpcHandler({ ...aliasesOf(methods), ...methods })

  return async (request, session) => {
    try {
      checkSize(request?.params)
      return await handle(request, session)
    } catch (error) {
      if (error instanceof InterruptedError)
        throw new RpcError(rpcErrorCodes.unavailable, error.message)
      throw error instanceof RefusalError ? toRpcError(error) : error
    }
  }
}

/** Each `anvil_` method also answers to `hardhat_` and `evm_`. */
function aliasesOf(methods: RpcMethods): RpcMethods {
  const aliases: RpcMethods = {}
  for (const [name, run] of Object.entries(methods)) {
    if (!name.startsWith('anvil_')) continue
    for (const prefix of ['hardhat', 'evm']) aliases[name.replace('anvil', prefix)] = run
    if (name === 'anvil_setNonce') aliases.evm_setAccountNonce = run
  }
  return aliases
}

/** Counts about as JSON text would, and stops at the limit, so that a cycle is refused too. */
function checkSize(params: unknown): void {
  let size = 0
  for (const unvisited = [params]; unvisited.length > 0; ) {
    const value = unvisited.pop()
    if (typeof value === 'string') size += value.length
    else if (Array.isArray(value) && value.length * 16 > limits.requestBytes) size = Infinity
    else if (typeof value === 'object' && value !== null)
      for (const [key, item] of Object.entries(value)) {
        size += key.length + 16
        unvisited.push(item)
      }
    if (size > limits.requestBytes)
      throw new LimitError(`The request is over the size limit of ${limits.requestBytes} bytes.`)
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
