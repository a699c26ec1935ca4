import { toHex } from './bytes.ts'
import { InvalidTransactionError } from './errors.ts'
import type { Engine } from './evm/engine.ts'
import type { Environment } from './evm/execution.ts'
import { type Call, maxCostOf, type Transaction } from './transaction.ts'

type Place = Pick<Environment, 'state' | 'header' | 'blobBaseFee'>

function refuse(message: string): never {
  throw new InvalidTransactionError(message)
}

/** Refuses a call that cannot pay for itself. */
export async function checkCall(engine: Engine, call: Call, place: Place): Promise<void> {
  const { from, gas, maxFeePerGas, blobs } = call
  const { baseFeePerGas } = place.header
  const minimumGas = engine.minimumGas(call)
  if (gas < minimumGas) refuse(`intrinsic gas too low: have ${gas}, want ${minimumGas}`)
  if (maxFeePerGas < baseFeePerGas)
    refuse(`max fee per gas less than block base fee: have ${maxFeePerGas}, want ${baseFeePerGas}`)
  if (blobs && blobs.maxFeePerBlobGas < (place.blobBaseFee ?? engine.blobBaseFee(place.header)))
    refuse('max fee per blob gas less than block blob gas fee')

  const { balance } = await place.state.account(from)
  const cost = maxCostOf(call)
  if (balance < cost)
    refuse(`insufficient funds for gas * price + value: ${from} has ${balance}, needs ${cost}`)
}

/** Refuses a transaction that could not run here even once its nonce is due. */
export async function checkTransaction(
  engine: Engine,
  transaction: Transaction,
  place: Place,
): Promise<void> {
  const { from, gas, evidence } = transaction
  const { gasLimit } = place.header
  const { nonce } = await place.state.account(from)
  if (transaction.nonce < nonce)
    refuse(`nonce too low: the next nonce of ${from} is ${nonce}, not ${transaction.nonce}`)
  if (gas > gasLimit)
    refuse(
      `intrinsic gas too high: ${gas} exceeds block gas limit ${gasLimit}, which anvil_setBlockGasLimit sets`,
    )

  const code = await place.state.code(from)
  const isDelegation =
    engine.hasEip(7702) && code.length === 23 && toHex(code).startsWith('0xef0100')
  if (code.length > 0 && !isDelegation && !evidence) refuse(`sender not an eoa: ${from} has code`)
  await checkCall(engine, transaction, place)
}
