import * as v from 'valibot'
import {
  type EIP1193Provider,
  getTypesForEIP712Domain,
  type Hash,
  numberToHex,
  stringify,
} from 'viem'
import {
  describedTransactionSchema,
  describeTransaction,
  sendDescribedMethod,
} from '../../network/wallet/description.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import { UnsupportedByWalletError } from './errors.ts'
import type { WalletDevnet } from './types.ts'

type Send = { injected: EIP1193Provider; chainId: number; params: unknown }
type Fields = Record<string, unknown>

const undescribedFields = ['accessList', 'authorizationList', 'blobs', 'blobVersionedHashes']

/** Answers `eth_sendTransaction` with a signed description of the transaction. */
export async function sendDescribed(
  devnet: WalletDevnet,
  { injected, chainId, params }: Send,
): Promise<Hash> {
  const filled = await fill(devnet, chainId, (Array.isArray(params) && params[0]) || {})
  const parsed = v.safeParse(describedTransactionSchema, filled)
  if (!parsed.success) {
    const [issue] = parsed.issues
    const problem = `Invalid transaction field "${v.getDotPath(issue)}": ${issue.message}.`
    throw new RpcError(rpcErrorCodes.invalidParams, problem)
  }

  const { chain } = devnet.client(chainId)
  const typedData = describeTransaction(parsed.output, { devnet: await devnet.id(), chain })
  const types = { EIP712Domain: getTypesForEIP712Domain(typedData), ...typedData.types }
  const signature = await injected.request({
    method: 'eth_signTypedData_v4',
    params: [parsed.output.from, stringify({ ...typedData, types })],
  })
  const request = { method: sendDescribedMethod, params: [filled, signature] }
  return devnet.provider(chainId).request(request as never)
}

/** Adds what a wallet would: nonce, gas and fees. A call that reverts fails here, before any prompt. */
async function fill(devnet: WalletDevnet, chainId: number, given: Fields): Promise<Fields> {
  const undescribed = undescribedFields.find((name) => given[name] !== undefined)
  if (undescribed)
    throw new UnsupportedByWalletError(
      `send a transaction with \`${undescribed}\``,
      'Leave it out, or use the dev wallet.',
    )

  if (given.data && given.input && given.data !== given.input)
    throw new RpcError(rpcErrorCodes.invalidParams, 'The transaction\'s "data" and "input" differ.')

  const ask = (method: string, ...params: unknown[]): Promise<unknown> =>
    devnet.provider(chainId).request({ method, params } as never)
  const call = {
    from: given.from,
    ...(given.to ? { to: given.to } : {}),
    value: given.value ?? '0x0',
    data: given.data ?? given.input ?? '0x',
  }
  const fees = await devnet.client(chainId).estimateFeesPerGas()
  return {
    ...call,
    nonce: given.nonce ?? (await ask('eth_getTransactionCount', given.from, 'pending')),
    gas: given.gas ?? (await ask('eth_estimateGas', call)),
    // Doubled, since the base fee may rise while the user reads the prompt.
    maxFeePerGas: given.maxFeePerGas ?? given.gasPrice ?? numberToHex(fees.maxFeePerGas * 2n),
    maxPriorityFeePerGas:
      given.maxPriorityFeePerGas ?? given.gasPrice ?? numberToHex(fees.maxPriorityFeePerGas),
  }
}
