import type { Hex } from 'viem'
import { getBalance, getGasPrice, readContract } from 'viem/actions'
import type { ChainClient } from '../../clients/clients.ts'
import { coinOf } from '../../protocol/currency.ts'
import { estimateRollupCost } from '../../protocol/rollupCost.ts'
import { excess } from '../../utils/bigints.ts'
import { hubContract, responseContract } from '../contracts.ts'
import type { YarTx } from '../yarTx.ts'
import { type Delivery, type Price, priceDelivery, type Rates } from './price.ts'
import { deliveryCall, measureDelivery } from './simulateDelivery.ts'

export type Estimate = Price &
  Delivery & {
    rates: Rates
    /** Set if the target reverts in its present state. */
    revertData?: Hex | undefined
    /** How much destination coin the relayer lacks for the delivery. */
    relayerLacks: bigint
  }

export async function readRates(hub: ChainClient, destination: ChainClient): Promise<Rates> {
  const feesRatio = await readContract(hub, { ...hubContract(hub), functionName: 'feesRatio' })
  return { targetCoin: coinOf(destination.chain), yarCoin: coinOf(hub.chain), feesRatio }
}

/** Prices a YarTX as the chains stand now. Quotes, statuses and the relayer all come here. */
export async function estimateYarTx(
  hub: ChainClient,
  destination: ChainClient,
  yarTx: YarTx,
): Promise<Estimate> {
  const [rates, gasPrice, address] = await Promise.all([
    readRates(hub, destination),
    getGasPrice(destination),
    readContract(destination, { ...responseContract(destination), functionName: 'relayer' }),
  ])
  const balance = await getBalance(destination, { address })
  const measured = await measureDelivery(destination, yarTx, { address, balance })
  const call = { ...deliveryCall(destination, yarTx), gas: measured.gas }
  const rollup = await estimateRollupCost(destination, call)
  const delivery = {
    ...measured,
    gas: measured.gas + rollup.gas,
    gasLimit: measured.gasLimit + 2n * rollup.gas,
    leastGasLimit: measured.leastGasLimit + 2n * rollup.gas,
    gasPrice,
    rollupFee: rollup.fee,
    value: yarTx.value,
  }
  // A transaction must be able to pay its fee cap, which is above the price.
  const outlay = yarTx.value + 2n * (delivery.gasLimit * gasPrice + rollup.fee)
  const relayerLacks = excess(outlay, balance)
  return { ...delivery, ...priceDelivery(delivery, rates), rates, relayerLacks }
}
