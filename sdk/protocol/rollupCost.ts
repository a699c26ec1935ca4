// A rollup also charges for posting a transaction to its parent chain. The OP Stack and Scroll take a
// fee beside the gas, which receipts show as `l1Fee`. Arbitrum takes more gas, shown as `gasUsedForL1`.

import {
  type Address,
  type Client,
  encodeFunctionData,
  type Hex,
  parseAbi,
  serializeTransaction,
  size,
  type TransactionReceipt,
  toHex,
} from 'viem'
import { getTransaction } from 'viem/actions'
import { findFailure } from '../actions/decodeRevert.ts'
import { findChainSettings } from '../clients/chain.ts'
import { divideUp, max } from '../utils/bigints.ts'

/** What a transaction costs beyond its execution: `fee` in the chain's coin, and more `gas`. */
export type RollupCost = { fee: bigint; gas: bigint }

type RollupFields = Partial<
  Record<
    'l1Fee' | 'gasUsedForL1' | 'operatorFeeScalar' | 'operatorFeeConstant',
    Hex | bigint | null
  >
>

/** What a recent transaction of `bytes` paid. */
type Sample = RollupCost & { bytes: bigint }

const nothing: Sample = { fee: 0n, gas: 0n, bytes: 1n }
/** For chains without the oracle. `until` is a time in milliseconds. */
const samples = /*#__PURE__*/ new WeakMap<Client, { sample: Sample; until: number }>()
const sampleLife = 12_000
const blocksSearched = 32n

const oracleAbi = /*#__PURE__*/ parseAbi([
  'function getL1Fee(bytes) view returns (uint256)',
  'function getOperatorFee(uint256) view returns (uint256)',
])

/** Asks the OP Stack's oracle. A chain without one is judged by a recent receipt. */
export async function estimateRollupCost(
  client: Client,
  call: { to?: Address | undefined; data?: Hex | undefined; gas: bigint },
): Promise<RollupCost> {
  let known = samples.get(client)
  if (!known || known.until < Date.now()) {
    const { to, data, gas } = call
    const unsigned = serializeTransaction({ chainId: 1, to, data, gas, maxFeePerGas: 10n ** 9n })
    const l1Fee = await askOracle(client, 'getL1Fee', unsigned)
    if (l1Fee !== undefined) return { fee: l1Fee + (await operatorFee(client, gas)), gas: 0n }
    const head = BigInt(await client.request({ method: 'eth_blockNumber' }))
    // An idle chain has at least the transactions that deployed its contracts.
    const early = (findChainSettings(client.chain)?.firstBlock ?? 0n) + blocksSearched
    const sample =
      (await findSample(client, head)) ??
      (known || early >= head ? undefined : await findSample(client, early))
    known = {
      sample: sample ?? known?.sample ?? nothing,
      until: sample === nothing ? Infinity : Date.now() + sampleLife,
    }
    samples.set(client, known)
  }
  const { fee, gas, bytes } = known.sample
  // Never scaled down, since part of the cost does not depend on the size.
  const scale = (cost: bigint): bigint => divideUp(cost * max(bytes, bytesOf(call.data)), bytes)
  return { fee: scale(fee), gas: scale(gas) }
}

/** All that a transaction's sender paid to have it mined. */
export async function readTransactionCost(
  client: Client,
  receipt: TransactionReceipt & RollupFields,
): Promise<bigint> {
  const { gasUsed, effectiveGasPrice, l1Fee, operatorFeeScalar, operatorFeeConstant } = receipt
  if (l1Fee && samples.get(client)?.sample === nothing) samples.delete(client)
  // Nodes from before EIP-1559 leave the price out of a receipt.
  const gasPrice =
    effectiveGasPrice ?? (await getTransaction(client, { hash: receipt.transactionHash })).gasPrice
  const hasOperatorFee = operatorFeeScalar || operatorFeeConstant
  return (
    gasUsed * gasPrice +
    BigInt(l1Fee ?? 0n) +
    (hasOperatorFee ? await operatorFee(client, gasUsed) : 0n)
  )
}

async function operatorFee(client: Client, gas: bigint): Promise<bigint> {
  return (await askOracle(client, 'getOperatorFee', gas)) ?? 0n
}

/** `undefined` if there is no oracle, or it lacks the function. */
async function askOracle(
  client: Client,
  functionName: (typeof oracleAbi)[number]['name'],
  argument: Hex | bigint,
): Promise<bigint | undefined> {
  const data = encodeFunctionData({ abi: oracleAbi, functionName, args: [argument] } as never)
  const to = '0x420000000000000000000000000000000000000F'
  const answer = await client
    .request({ method: 'eth_call', params: [{ to, data }, 'latest'] })
    .catch((error: unknown) => (findFailure(error) ? '0x' : Promise.reject(error)))
  return answer === '0x' ? undefined : BigInt(answer)
}

/** A signature and the other fields take some 110 bytes. */
function bytesOf(data: Hex = '0x'): bigint {
  return BigInt(size(data) + 110)
}

/** `nothing` if the chain is no rollup. `undefined` if no transaction shortly before `last` tells. */
async function findSample({ request }: Client, last: bigint): Promise<Sample | undefined> {
  for (let number = last; number >= 0n && number > last - blocksSearched; number--) {
    const block = await request({ method: 'eth_getBlockByNumber', params: [toHex(number), false] })
    const params = [block?.transactions.at(-1)] as [Hex]
    const receipt = params[0] && (await request({ method: 'eth_getTransactionReceipt', params }))
    // What comes from the parent chain pays no such cost.
    if (!receipt || receipt.type === '0x7e') continue
    const { l1Fee, gasUsedForL1 } = receipt as RollupFields
    if (!l1Fee && !gasUsedForL1) return nothing
    const sent = await request({ method: 'eth_getTransactionByHash', params })
    if (sent)
      return { fee: BigInt(l1Fee ?? 0), gas: BigInt(gasUsedForL1 ?? 0), bytes: bytesOf(sent.input) }
  }
  return undefined
}
