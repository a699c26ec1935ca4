import { type Address, encodeFunctionData, type Hex, hexToBigInt, size } from 'viem'
import { call, estimateGas } from 'viem/actions'
import { findRevertData } from '../../actions/decodeRevert.ts'
import { getChainSettings } from '../../clients/chain.ts'
import type { ChainClient } from '../../clients/clients.ts'
import { min } from '../../utils/bigints.ts'
import { responseContract } from '../contracts.ts'
import type { YarTx } from '../yarTx.ts'
import type { DeliveryGas } from './price.ts'

export type DeliveryCall = { to: Address; data: Hex; value: bigint }

/** For a delivery that cannot be measured now, and may yet succeed when its turn comes. */
const assumedGas = 500_000n

export function deliveryCall(destination: ChainClient, yarTx: YarTx): DeliveryCall {
  const { address, abi } = responseContract(destination)
  const data = encodeFunctionData({ abi, functionName: 'deliver', args: [yarTx] })
  return { to: address, data, value: yarTx.value }
}

/** Runs a delivery without sending it. */
export async function simulateDelivery(
  destination: ChainClient,
  request: DeliveryCall & { account: Address; gas: bigint; blockNumber?: bigint },
): Promise<{ result?: Hex | undefined; revertData?: Hex | undefined }> {
  try {
    // No CCIP-read: the target must not make us fetch URLs.
    return { result: (await call({ ...destination, ccipRead: false }, request)).data }
  } catch (error) {
    const revertData = findRevertData(error)
    if (revertData === undefined) throw error
    return { revertData }
  }
}

/** The gas that a delivery should use, and the limit that the relayer gives it. */
export async function measureDelivery(
  destination: ChainClient,
  yarTx: YarTx,
  relayer: { address: Address; balance: bigint },
): Promise<DeliveryGas & { revertData?: Hex | undefined }> {
  const { maxDeliveryGas = 10_000_000n } = getChainSettings(destination.chain).yar ?? {}
  const request = { ...deliveryCall(destination, yarTx), account: relayer.address }
  // Twice this also covers the calldata floor of EIP-7623.
  const intrinsicGas = 21_000n + 20n * BigInt(size(request.data))
  const withLimit = (gas: bigint): DeliveryGas => {
    const gasLimit = min(2n * gas + 100_000n, maxDeliveryGas)
    return { gas: min(gas, maxDeliveryGas), gasLimit, leastGasLimit: gasLimit }
  }
  const guess = {
    ...withLimit(intrinsicGas + assumedGas),
    leastGasLimit: withLimit(intrinsicGas).gasLimit,
  }

  if (relayer.balance < yarTx.value) return guess
  const ample = { ...request, gas: maxDeliveryGas }
  const { result, revertData } = await simulateDelivery(destination, ample)
  if (revertData) return { ...guess, revertData }

  // Our YarResponse reports its gas. That is too little only for a target that demands spare gas.
  if (result) {
    const measured = withLimit(intrinsicGas + hexToBigInt(result))
    const trial = await simulateDelivery(destination, { ...request, gas: measured.gasLimit })
    if (!trial.revertData) return measured
  }
  return withLimit(await estimateGas(destination, ample))
}
