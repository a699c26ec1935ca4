import { type Address, decodeErrorResult, type Hex, zeroAddress } from 'viem'
import { max, min } from '../../sdk/utils/bigints.ts'
import type { Header } from '../chain/blocks/header.ts'
import { toBytes, toHex } from '../chain/bytes.ts'
import type { Chain } from '../chain/chain.ts'
import { InvalidTransactionError } from '../chain/errors.ts'
import { type Environment, gasCapAdvice, outOfGas, reverted } from '../chain/evm/execution.ts'
import { limits } from '../chain/limits.ts'
import { estimateGas, type OpenCall, type Simulation } from '../chain/simulation.ts'
import { type Call, transactionTypes } from '../chain/transaction.ts'
import type { RpcContext } from './context.ts'
import { RpcError, rpcErrorCodes } from './errors.ts'
import type { TransactionRequest } from './transactionRequest.ts'

/** As on anvil. */
const usualTip = 1_000_000_000n

/** Clients add this to the base fee, so it makes up what that lacks of the least gas price. */
export function suggestTip(chain: Chain, header: Header = chain.nextHeader()): bigint {
  return max(usualTip, (chain.settings.minGasPrice ?? 0n) - header.baseFeePerGas)
}

export function suggestGasPrice(chain: Chain, header: Header = chain.nextHeader()): bigint {
  return header.baseFeePerGas + suggestTip(chain, header)
}

/** As on anvil, a request gets a later type than it names if its fields need one. */
function typeOf(request: TransactionRequest): number {
  const { legacy, eip2930, eip1559, eip4844, eip7702 } = transactionTypes
  const { type, gasPrice, accessList } = request
  if (request.authorizationList?.length) return eip7702
  if (request.blobVersionedHashes?.length) return eip4844
  if (type === undefined) return gasPrice === undefined ? eip1559 : accessList ? eip2930 : legacy
  const hasFeeCap = (request.maxFeePerGas ?? request.maxPriorityFeePerGas) !== undefined
  return Math.max(type, hasFeeCap ? eip1559 : accessList?.length ? eip2930 : legacy)
}

/** The request as a call. It is free unless it names a fee. */
export function toCall(chain: Chain, request: TransactionRequest): OpenCall {
  const { chainId, gasPrice, to, nonce, gas } = request
  if (chainId !== undefined && chainId !== BigInt(chain.config.id))
    throw new InvalidTransactionError(`invalid chain id: ${chainId}, not ${chain.config.id}`)

  const tip = gasPrice ?? request.maxPriorityFeePerGas ?? 0n
  const feeCap = gasPrice ?? request.maxFeePerGas ?? (tip && feeCapFor(tip, chain.nextHeader()))
  if (tip > feeCap)
    throw new InvalidTransactionError('max priority fee per gas higher than max fee per gas')
  const type = typeOf(request)
  const { blobVersionedHashes: versionedHashes, maxFeePerBlobGas = 0n } = request
  return {
    ...{ type, to, nonce, gas },
    from: request.from ?? zeroAddress,
    value: request.value ?? 0n,
    data: toBytes(request.data ?? '0x'),
    maxFeePerGas: feeCap,
    maxPriorityFeePerGas: type < transactionTypes.eip1559 ? feeCap : tip,
    accessList: request.accessList ?? [],
    authorizationList: request.authorizationList ?? [],
    blobs: versionedHashes?.length ? { versionedHashes, maxFeePerBlobGas } : undefined,
  }
}

/** A request to send comes from the first unlocked account, unless it says otherwise. */
export function senderOf({ accounts }: RpcContext, request: TransactionRequest): Address {
  const [first = zeroAddress] = accounts.keys()
  return request.from ?? first
}

/** Gives the request the nonce, fees and gas that it needs in the pool, or else in `place`. */
export async function fillRequest(
  context: RpcContext,
  request: TransactionRequest,
  place?: Environment,
): Promise<Call> {
  const { chain } = context
  const from = senderOf(context, request)
  const header = place?.header ?? chain.nextHeader()
  const {
    maxFeePerBlobGas = request.blobVersionedHashes && 2n * chain.engine.blobBaseFee(header),
  } = request
  const open = toCall(chain, {
    ...request,
    from,
    maxFeePerBlobGas,
    ...feesFor(chain, request, header),
  })
  const nonce =
    open.nonce ?? (place ? (await place.state.account(from)).nonce : await chain.nextNonce(from))
  if (nonce > Number.MAX_SAFE_INTEGER)
    throw new InvalidTransactionError('nonce too high: the node signs none over 2^53 - 1')
  const call = { ...open, nonce }
  // The engine names a call of no valid form, before a serializer meets it.
  chain.engine.minimumGas({ ...call, gas: 0n })
  const gas = open.gas ?? (await estimate(context, call, place ?? (await placeOf(chain, call))))
  return { ...call, gas }
}

/** The pending block, unless the call is to replace a transaction that is in it. */
async function placeOf(chain: Chain, { from, nonce }: OpenCall): Promise<Environment> {
  return nonce !== undefined && chain.pool.at(from, nonce)
    ? chain.history.archive.environment(chain.nextHeader(), chain.head)
    : chain.pending.environment()
}

export async function estimate(
  { chain, log }: RpcContext,
  call: OpenCall,
  environment: Environment,
): Promise<bigint> {
  const simulation = await estimateGas(chain.engine, call, environment)
  if (!simulation.error) return simulation.gas
  // A transaction that fails its estimate is never sent, so its lines would never be seen.
  log(simulation.consoleCalls)
  if (simulation.error !== outOfGas) throw failureOf(simulation)
  const message = `out of gas: gas required exceeds allowance (${simulation.gas})`
  const isCapped = simulation.gas === chain.engine.transactionGasCap
  throw new RpcError(rpcErrorCodes.invalidInput, isCapped ? `${message}. ${gasCapAdvice}` : message)
}

export function failureOf({ error = '', output, gas }: Simulation): RpcError {
  if (error === outOfGas && gas === limits.callGas)
    return new RpcError(
      rpcErrorCodes.limitExceeded,
      `out of gas: the limit for a call is ${limits.callGas} gas`,
    )
  if (error !== reverted) return new RpcError(rpcErrorCodes.invalidInput, error)
  const data = toHex(output)
  const reason = revertReason(data)
  return new RpcError(rpcErrorCodes.reverted, reason ? `${reverted}: ${reason}` : reverted, {
    data,
  })
}

/** The text of an `Error(string)`, or the code of a `Panic(uint256)`. */
export function revertReason(data: Hex): string | undefined {
  try {
    const { errorName, args = [] } = decodeErrorResult({ data })
    return errorName === 'Panic' ? `panic 0x${Number(args[0]).toString(16)}` : String(args[0])
  } catch {
    return undefined
  }
}

/** Leaves room for the base fee to double. */
function feeCapFor(tip: bigint, { baseFeePerGas }: Header): bigint {
  return tip + 2n * baseFeePerGas
}

function feesFor(
  chain: Chain,
  request: TransactionRequest,
  header: Header,
): Partial<TransactionRequest> {
  const { gasPrice, maxFeePerGas, maxPriorityFeePerGas } = request
  if (gasPrice !== undefined) return {}
  const suggested = suggestGasPrice(chain, header)
  if (typeOf(request) < transactionTypes.eip1559) return { gasPrice: suggested }
  const tip = maxPriorityFeePerGas ?? min(usualTip, maxFeePerGas ?? usualTip)
  return {
    maxPriorityFeePerGas: tip,
    maxFeePerGas: maxFeePerGas ?? max(feeCapFor(tip, header), suggested),
  }
}
