import { max, min } from '../../sdk/utils/bigints.ts'
import { InvalidTransactionError } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import type { Environment, Execution, RunOptions } from './evm/execution.ts'
import { limits } from './limits.ts'
import type { Call } from './transaction.ts'
import { checkCall } from './validity.ts'

/** Without `gas`, a call gets all that it may have. Without `nonce`, it has its sender's. */
export type OpenCall = Omit<Call, 'gas' | 'nonce'> & {
  gas?: bigint | undefined
  nonce?: bigint | undefined
}

export type Simulation = Execution & { gas: bigint }

/** The gas that a call with value hands on for free, and that SSTORE wants left over. */
const stipend = 2300n

/** How far over an estimate may be. It lets the first guess stand for any call that costs much. */
const tolerancePercent = 4n

/** Runs a call on a copy of the state. Any address may send it, and with no fee it is free. */
export async function simulate(
  engine: Engine,
  open: OpenCall,
  environment: Environment,
  options: RunOptions = {},
): Promise<Simulation> {
  const offered = open.gas ?? (await affordableGas(engine, open, environment, limits.callGas))
  const gas = min(offered, limits.callGas)
  const state = environment.state.fork()
  if (open.nonce !== undefined) await state.update(open.from, { nonce: open.nonce })
  const call = { ...open, gas, nonce: 0n }
  const place = {
    ...environment,
    state,
    ...(call.blobs?.maxFeePerBlobGas === 0n && { blobBaseFee: 0n }),
  }
  const waiveBaseFee = call.maxFeePerGas === 0n
  await checkCall(engine, call, waiveBaseFee ? withoutBaseFee(place) : place)
  return { ...(await engine.run(call, place, { ...options, waiveBaseFee })), gas }
}

export function withoutBaseFee(environment: Environment): Environment {
  return { ...environment, header: { ...environment.header, baseFeePerGas: 0n } }
}

/**
 * Finds a gas limit at which the call does what it does with all the gas it may have. It is not
 * enough that the call succeeds: it might swallow the failure of an inner call that it starved.
 * If the call fails even so, returns that run.
 */
export async function estimateGas(
  engine: Engine,
  call: OpenCall,
  environment: Environment,
): Promise<Simulation> {
  const caps = [call.gas, engine.transactionGasCap, environment.header.gasLimit]
  const cap = caps.reduce<bigint>((low, next) => min(low, next ?? low), limits.callGas)
  const gas = await affordableGas(engine, call, environment, cap)
  const full = await simulate(engine, { ...call, gas }, environment)
  if (full.error) {
    if (gas === cap) return full
    const free = { ...call, gas: cap, maxFeePerGas: 0n, maxPriorityFeePerGas: 0n }
    const unpaid = await simulate(engine, free, environment)
    if (unpaid.error) return unpaid
    throw new InvalidTransactionError(
      `insufficient funds for gas * price + value: ${call.from} can pay for only ${gas} gas`,
    )
  }

  const ranNoCode = call.to && (await environment.state.code(call.to)).length === 0
  if (ranNoCode && call.authorizationList.length === 0) return { ...full, gas: full.peakGas }

  // An inner call that halts burns all that it is given, so then the gas used says little.
  const mayBurn = full.failedInnerCalls > 0 && full.peakGas * 2n > gas
  let low = (mayBurn ? engine.minimumGas({ ...call, gas, nonce: 0n }) : full.peakGas) - 1n
  let high = gas
  const attempt = async (limit: bigint): Promise<boolean> => {
    const run = await simulate(engine, { ...call, gas: limit }, environment)
    const isEnough =
      !run.error &&
      run.innerCalls === full.innerCalls &&
      run.failedInnerCalls <= full.failedInnerCalls
    if (isEnough) high = limit
    else low = limit
    return isEnough
  }

  // An inner call gets 63/64 of what is left. One of these guesses nearly always holds.
  const padded = ((full.peakGas + stipend) * 64n) / 63n
  const guesses = full.innerCalls === 0 ? [full.peakGas, padded] : [padded]
  for (const guess of mayBurn ? [] : guesses) if (guess >= high || (await attempt(guess))) break
  // Most answers lie near the bottom, so grow from there before halving.
  while ((high - low) * 100n > high * tolerancePercent)
    await attempt(min((low + high) / 2n, (low * 5n) / 4n))
  return { ...full, gas: high }
}

async function affordableGas(
  engine: Engine,
  call: OpenCall,
  { state }: Environment,
  cap: bigint,
): Promise<bigint> {
  if (call.maxFeePerGas === 0n) return cap
  const { balance } = await state.account(call.from)
  const allowance = max(0n, balance - call.value) / call.maxFeePerGas
  // Below the minimum, let the call be refused for its cost and not for its gas.
  return min(cap, max(allowance, engine.minimumGas({ ...call, gas: cap, nonce: 0n })))
}
