// What a message pays and what it costs. Relayers and the tracker go by the same figures.

import { concat, erc20Abi, formatUnits, type Hex, keccak256, toHex } from 'viem'
import { getGasPrice, readContract } from 'viem/actions'
import { isModuleChain } from '../../clients/chain.ts'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { type Currency, coinOf, convert } from '../../protocol/currency.ts'
import { estimateRollupCost } from '../../protocol/rollupCost.ts'
import { max } from '../../utils/bigints.ts'
import { hostOf, readSlot } from '../host.ts'
import { senderOf } from '../packet.ts'
import type { UnprofitableWait } from '../status.ts'
import type { IsmpMessage } from '../types.ts'
import { versionOf } from '../version.ts'
import { buildCallbackCall, estimateHandlerCall } from './hostSteps.ts'
import type { Step } from './step.ts'
import type { NetworkView } from './view.ts'

/** The least that a handler adds to a callback. An outside node's estimate may starve the callback. */
const handlerGas = 100_000n
/** A GET is paid for before its response exists, so that cannot be simulated. */
const getResponseGas = 250_000n
const getResponseWords = 32
/** In percent. Gas prices and proofs drift between a status and the delivery. */
const headroom = 2

/** The fee token counts as a dollar. */
export function feeTokenOf(view: NetworkView, client: ChainClient): Promise<Currency> {
  return view.once(`${client.chain.id}/currency`, async () => {
    const address = await view.readHost<Hex>(client, 'feeToken')
    const decimals = await readContract(client, {
      address,
      abi: erc20Abi,
      functionName: 'decimals',
    })
    return { price: 1, decimals }
  })
}

/** What the source's host holds for the relayer, top-ups included. */
export function readFee(
  { clients }: NetworkView,
  message: IsmpMessage,
  blockNumber?: bigint,
): Promise<bigint> {
  const source = getChainClient(clients, message.sourceChainId)
  return readSlot(source, versionOf(source.chain).feeSlot(message), blockNumber)
}

/** Whether `step` is the one that earns the message's fee. */
export function earnsFee({ clients }: NetworkView, message: IsmpMessage, step: Step): boolean {
  if (isModuleChain(message.sourceChainId)) return false
  const { getFeePaidBy } = versionOf(getChainClient(clients, message.sourceChainId).chain)
  const isPaidByHub = message.kind === 'getRequest' && getFeePaidBy === 'hub'
  return step.type === (isPaidByHub ? 'submit' : 'deliver')
}

/** The transaction that would deliver a message alone. */
export type Delivery = { gas: bigint; data: Hex }

/** `step` earns the fee. */
export async function estimateDelivery(
  view: NetworkView,
  message: IsmpMessage,
  step: Step,
  callbackGas: bigint,
): Promise<Delivery> {
  if (step.type !== 'deliver') {
    // Hashes, which a rollup can compress no better than a proof.
    const words = Array.from({ length: getResponseWords }, (_, at) => keccak256(toHex(at)))
    return { gas: getResponseGas, data: concat(words) }
  }
  const client = getChainClient(view.clients, step.chainId)
  const call = await buildCallbackCall(view, [{ message, step }])
  // From one account for everyone, so that all come to the same figure.
  const estimate = await estimateHandlerCall(client, call, hostOf(client).address)
  return { gas: max(estimate, callbackGas + handlerGas), data: call.data }
}

export function gasPriceOf(view: NetworkView, chainId: number): Promise<bigint> {
  return view.once(`${chainId}/gasPrice`, () => getGasPrice(getChainClient(view.clients, chainId)))
}

/** What `delivery` costs on chain `chainId` now, in the fee token of the message's source. */
export async function priceDelivery(
  view: NetworkView,
  message: IsmpMessage,
  chainId: number,
  delivery: Delivery,
): Promise<bigint> {
  const client = getChainClient(view.clients, chainId)
  const gasPrice = await gasPriceOf(view, chainId)
  // A rollup's extra gas is in the node's estimate already.
  const { fee } = await estimateRollupCost(client, { ...delivery, to: hostOf(client).address })
  const token = await feeTokenOf(view, getChainClient(view.clients, message.sourceChainId))
  return convert(delivery.gas * gasPrice + fee, coinOf(client.chain), token, 'up')
}

function raise(amount: bigint, percent: number): bigint {
  return convert(amount, { price: 100 + percent, decimals: 0 }, { price: 100, decimals: 0 }, 'up')
}

/** What to add to `fee` for a relayer with this margin, in percent. Zero if it is enough. */
export function shortfallOf(fee: bigint, cost: bigint, margin: number): bigint {
  const wanted = raise(cost, margin)
  return fee >= wanted ? 0n : raise(wanted, headroom) - fee
}

/** Why no relayer that the hub's node knows of will take this step, if none will. */
export async function findUnprofitable(
  view: NetworkView,
  message: IsmpMessage,
  step: Step & { chainId: number },
  callbackGas: bigint,
): Promise<UnprofitableWait | undefined> {
  if (!earnsFee(view, message, step)) return undefined
  const margin = await view.hub('relayer_queryMargin', senderOf(message), step.chainId)
  if (!margin) return undefined
  const fee = await readFee(view, message)
  const delivery = await estimateDelivery(view, message, step, callbackGas)
  const cost = await priceDelivery(view, message, step.chainId, delivery)
  const shortfall = shortfallOf(fee, cost, margin)
  if (shortfall === 0n) return undefined
  const { decimals } = await feeTokenOf(view, getChainClient(view.clients, message.sourceChainId))
  const description = `Its fee does not pay for a relayer. It needs ${formatUnits(shortfall, decimals)} more of the fee token, which \`fundIsmpMessage\` adds.`
  return { reason: 'unprofitable', description, fee, cost, margin, shortfall }
}
