import { type Hash, hexToBytes, recoverTypedDataAddress } from 'viem'
import { lowerCase } from '../../chain/bytes.ts'
import { transactionTypes } from '../../chain/transaction.ts'
import { RpcError, rpcErrorCodes } from '../../rpc/errors.ts'
import { createRpcHandler, method, type RpcHandler } from '../../rpc/handler.ts'
import { UnknownChainError } from '../errors.ts'
import type { Network } from '../network.ts'
import { hexSchema } from '../optionSchemas.ts'
import {
  describedTransactionSchema,
  describeTransaction,
  sendDescribedMethod,
} from './description.ts'

const parameters = {
  transaction: describedTransactionSchema,
  signature: hexSchema(/^0x[0-9a-f]{130}$/i, 'expected a signature of 65 bytes'),
}

/** Runs a transaction as the address that signed its description for this devnet and chain. */
export function describedSendHandler(network: Network, chainId: number): RpcHandler {
  const send = method(parameters, ({ transaction, signature }) =>
    network.use(async ({ nodes }): Promise<Hash> => {
      const node = nodes.get(chainId)
      if (!node) throw new UnknownChainError(chainId, [...nodes.keys()])
      const place = { devnet: (await network.manifest()).id, chain: node.config }
      const description = describeTransaction(transaction, place)
      const signer = await recoverTypedDataAddress({ ...description, signature }).catch(() => null)
      if (signer !== transaction.from)
        throw new RpcError(
          rpcErrorCodes.transactionRejected,
          `${transaction.from} did not sign this transaction for ${node.config.name} on this devnet.`,
        )

      const call = {
        ...transaction,
        type: transactionTypes.eip1559,
        from: lowerCase(transaction.from),
        to: transaction.to && lowerCase(transaction.to),
        data: hexToBytes(transaction.data),
        accessList: [],
        authorizationList: [],
      }
      const sent = node.chain.transactionAs(call, { kind: 'description', signature })
      await node.chain.send(sent)
      return sent.hash
    }),
  )
  return createRpcHandler({ [sendDescribedMethod]: send })
}
