import * as v from 'valibot'
import { type Chain, formatEther, type Hash, size, slice, type TypedDataDefinition } from 'viem'
import { addressSchema, hexSchema } from '../optionSchemas.ts'

const quantitySchema = v.pipe(
  hexSchema(/^0x[0-9a-f]{1,64}$/i, 'expected a hex quantity'),
  v.transform((quantity) => BigInt(quantity)),
)

/** All that decides what a wrapped wallet's transaction does and costs. */
export const describedTransactionSchema = v.strictObject({
  from: addressSchema,
  to: v.optional(addressSchema),
  value: quantitySchema,
  data: hexSchema(/^0x([0-9a-f]{2})*$/i, 'expected hex bytes'),
  nonce: quantitySchema,
  gas: quantitySchema,
  maxFeePerGas: quantitySchema,
  maxPriorityFeePerGas: quantitySchema,
})

export type DescribedTransaction = v.InferOutput<typeof describedTransactionSchema>

type Place = { devnet: Hash; chain: Pick<Chain, 'id' | 'name' | 'nativeCurrency'> }

type Description = TypedDataDefinition<Record<string, unknown>, string>

/** Takes `[transaction, signature]`, and runs the transaction as its signer. */
export const sendDescribedMethod = 'crossyard_sendDescribedTransaction'

const fields = [
  { name: 'summary', type: 'string' },
  { name: 'from', type: 'address' },
  { name: 'to', type: 'address' },
  { name: 'value', type: 'uint256' },
  { name: 'data', type: 'bytes' },
  { name: 'nonce', type: 'uint256' },
  { name: 'gas', type: 'uint256' },
  { name: 'maxFeePerGas', type: 'uint256' },
  { name: 'maxPriorityFeePerGas', type: 'uint256' },
  { name: 'chainId', type: 'uint256' },
  { name: 'devnet', type: 'bytes32' },
]

/**
 * What a wrapped wallet signs in place of a transaction. The chain id is in the message, because
 * wallets refuse a domain that names any chain but their active one.
 */
export function describeTransaction(
  transaction: DescribedTransaction,
  { devnet, chain }: Place,
): Description {
  const primaryType = transaction.to ? 'DevnetTransaction' : 'DevnetDeployment'
  const types = {
    [primaryType]: fields.filter(({ name }) => transaction.to || name !== 'to'),
  }
  const summary = `${summarize(transaction, chain)} on ${chain.name}, a simulated chain`
  return {
    domain: { name: 'Crossyard devnet', version: '1' },
    types,
    primaryType,
    message: { summary, ...transaction, chainId: BigInt(chain.id), devnet },
  }
}

function summarize({ to, value, data }: DescribedTransaction, chain: Place['chain']): string {
  const amount = `${formatEther(value)} ${chain.nativeCurrency.symbol}`
  if (!to) return `Deploy a contract with ${amount}`
  if (size(data) === 0) return `Send ${amount} to ${to}`
  return `Call ${slice(data, 0, 4)} of ${to} with ${amount}`
}
