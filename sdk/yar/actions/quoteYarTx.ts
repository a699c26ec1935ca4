import { type Address, type Client, type Hex, maxUint64 } from 'viem'
import type { Revert } from '../../actions/decodeRevert.ts'
import { getChainSettings } from '../../clients/chain.ts'
import { type ClientsParameter, getChainClient, resolveClients } from '../../clients/clients.ts'
import { coinOf } from '../../protocol/currency.ts'
import {
  assertAnotherChain,
  type ChainOrId,
  toAccountAddress,
  toChainId,
  toOwnChainId,
} from '../arguments.ts'
import { getDestination, getHubClient } from '../contracts.ts'
import { estimateYarTx } from '../fees/estimate.ts'
import { convertFees, type YarFees } from '../fees/price.ts'
import { explainRefusal } from '../status/revert.ts'
import { buildYarTx, type YarTx, type YarTxInput } from '../yarTx.ts'

/** A whole YarTX, or just what the client's chain and account do not say. */
export type YarTxParameters =
  | { yarTx: YarTxInput }
  | {
      targetChain: ChainOrId
      target: Address
      /** Destination coin. */
      value?: bigint | undefined
      data?: Hex | undefined
      /** Defaults to the client's account. */
      sender?: Address | undefined
      /** Defaults to the sender. */
      payer?: Address | undefined
    }

export type QuoteYarTxParameters = YarTxParameters & ClientsParameter

export type YarQuote = {
  yarTx: YarTx
  /** The gas that the delivery is expected to use, and its price on the destination. */
  gas: bigint
  gasPrice: bigint
  /** What a rollup charges for posting it to its parent chain, in its coin. The fees' `gas` includes it. */
  rollupFee: bigint
  inYarCoin: YarFees
  inSourceCoin: YarFees
  /** Set where the source chain takes deposits in a token. */
  inFeeToken?: YarFees | undefined
  /** Set if the target reverts in its present state. The YarTX would then be rejected. */
  revert?: Revert | undefined
}

/** Itemises what the hub would lock for a YarTX that is not sent yet. */
export async function quoteYarTx(
  client: Client,
  parameters: QuoteYarTxParameters,
): Promise<YarQuote> {
  const yarTx = resolveYarTx(client, parameters)
  const clients = resolveClients(client, parameters)
  const source = getChainClient(clients, yarTx.initialChainId).chain
  const destination = getDestination(clients, yarTx.targetChainId)
  const hub = getHubClient(clients)
  // With nonce 0 it might be a YarTX that has been delivered.
  const unsent = { ...yarTx, _nonce: maxUint64 }
  const {
    fees,
    gas,
    gasPrice,
    rollupFee = 0n,
    revertData,
  } = await estimateYarTx(hub, destination, unsent)
  const feeToken = getChainSettings(source).yar?.feeToken
  return {
    yarTx,
    gas,
    gasPrice,
    rollupFee,
    inYarCoin: fees,
    inSourceCoin: convertFees(fees, coinOf(hub.chain), coinOf(source)),
    inFeeToken: feeToken && convertFees(fees, coinOf(hub.chain), feeToken),
    revert: revertData && (await explainRefusal(destination, unsent, revertData)),
  }
}

export function resolveYarTx(client: Client, parameters: YarTxParameters): YarTx {
  if ('yarTx' in parameters) return buildYarTx(parameters.yarTx)
  const { target, value, data, payer } = parameters
  const initialChainId = toOwnChainId(client)
  const targetChainId = toChainId('targetChain', parameters.targetChain)
  assertAnotherChain('targetChain', initialChainId, targetChainId)
  const sender = toAccountAddress(client, 'sender', parameters.sender)
  return buildYarTx({ initialChainId, sender, payer, targetChainId, target, value, data })
}
