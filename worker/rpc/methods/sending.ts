import * as v from 'valibot'
import { type Hash, type Hex, serializeTransaction } from 'viem'
import { decodeSentTransaction } from '../../chain/blobs.ts'
import { toBytes, toHex } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { InterruptedError } from '../../chain/errors.ts'
import { type Call, type Transaction, toSerializable } from '../../chain/transaction.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import type { RpcContext } from '../context.ts'
import { RpcError, rpcErrorCodes } from '../errors.ts'
import { formatCall, formatReceipt } from '../formatters.ts'
import { method, parseParameter, type RpcMethods } from '../handler.ts'
import { fillRequest, senderOf } from '../requests.ts'
import { address, data, index } from '../schemas.ts'
import { type TransactionRequest, transactionRequest } from '../transactionRequest.ts'
import { hashTypedDataParameter } from '../typedData.ts'
import { impersonateCall, signCall, signOrImpersonate, unlockedAccount } from '../wallet.ts'

const defaultWaitMs = 30_000
const longestWaitMs = 600_000

/** Sending transactions, and signing with the unlocked accounts. */
export function sendingMethods(context: RpcContext): RpcMethods {
  const { chain, accounts } = context

  // One at a time, so that two sends never get the same nonce.
  const sends = new SerialQueue()
  const send = (
    request: TransactionRequest,
    authorize: (context: RpcContext, call: Call) => Transaction | Promise<Transaction>,
  ): Promise<Hash> =>
    sends.run(async () => {
      const transaction = await authorize(context, await fillRequest(context, request))
      await chain.send(transaction)
      return transaction.hash
    })

  const sendFromAccount = (request: TransactionRequest): Promise<Hash> => {
    const from = senderOf(context, request)
    const { impersonateAll, impersonated } = chain.settings
    if (impersonated?.includes(from)) return send(request, impersonateCall)
    if (impersonateAll) return send(request, signOrImpersonate)
    // Say that the key is missing before the estimate finds something else to refuse.
    unlockedAccount(context, from)
    return send(request, signCall)
  }

  const sendRaw = async (raw: Hex): Promise<Hash> => {
    const transaction = decodeSentTransaction(chain.engine, toBytes(raw))
    await chain.send(transaction)
    return transaction.hash
  }

  const request = { transaction: transactionRequest }
  const timeout = v.optional(index, defaultWaitMs)
  const listAccounts = method({}, () => [
    ...new Set([...accounts.keys(), ...(chain.settings.impersonated ?? [])]),
  ])
  const signTypedData = method({ address, typedData: v.unknown() }, ({ address, typedData }) => {
    const hash = hashTypedDataParameter(typedData)
    return unlockedAccount(context, address).sign({ hash })
  })

  return {
    eth_accounts: listAccounts,
    eth_requestAccounts: listAccounts,
    eth_sendRawTransaction: method({ transaction: data }, (args) => sendRaw(args.transaction)),
    eth_sendRawTransactionSync: method({ transaction: data, timeout }, async (args) =>
      waitForReceipt(chain, await sendRaw(args.transaction), args.timeout),
    ),
    eth_sendTransaction: method(request, (args) => sendFromAccount(args.transaction)),
    eth_sendTransactionSync: method({ ...request, timeout }, async (args) =>
      waitForReceipt(chain, await sendFromAccount(args.transaction), args.timeout),
    ),
    eth_sendUnsignedTransaction: method(request, (args) => send(args.transaction, impersonateCall)),
    eth_fillTransaction: method(request, async (args) => {
      const call = await fillRequest(context, args.transaction)
      const raw = serializeTransaction(toSerializable(call, chain.config.id))
      return { raw, tx: formatCall(call, chain.config.id) }
    }),
    eth_signTransaction: method(request, async (args) => {
      const call = await fillRequest(context, args.transaction)
      return toHex((await signCall(context, call)).raw)
    }),
    eth_sign: method({ address, message: data }, ({ address, message }) =>
      unlockedAccount(context, address).signMessage({ message: { raw: message } }),
    ),
    personal_sign: method(
      // Accounts that are unlocked need no password.
      { message: v.string('expected text'), address, password: v.optional(v.string()) },
      ({ message, address }) =>
        unlockedAccount(context, address).signMessage({
          message: /^0x[0-9a-f]*$/i.test(message)
            ? { raw: parseParameter('message', data, message) }
            : message,
        }),
    ),
    eth_signTypedData: signTypedData,
    eth_signTypedData_v4: signTypedData,
  }
}

/** EIP-7966: past the timeout, the error carries the hash and the transaction stays in the pool. */
async function waitForReceipt(chain: Chain, hash: Hash, timeoutMs: number): Promise<unknown> {
  const deadline = Date.now() + Math.min(timeoutMs || defaultWaitMs, longestWaitMs)
  for (;;) {
    if (!chain.pool.get(hash)) {
      const inclusion = await chain.history.inclusionOf(hash)
      if (inclusion) return formatReceipt(chain.engine, inclusion)
      const message = 'The transaction was dropped or replaced before it was mined.'
      throw new RpcError(rpcErrorCodes.transactionRejected, message, { data: hash })
    }
    if (Date.now() >= deadline) {
      const message = 'The transaction is in the pool, but was not mined before the timeout.'
      throw new RpcError(rpcErrorCodes.timedOut, message, { data: hash })
    }
    await nextChange(chain, deadline - Date.now())
  }
}

function nextChange(chain: Chain, timeoutMs: number): Promise<void> {
  const endings: (() => void)[] = []
  return new Promise<void>((resolve, reject) => {
    const timer = setTimeout(resolve, timeoutMs)
    endings.push(
      () => clearTimeout(timer),
      chain.changed.subscribe(resolve),
      chain.retired.subscribe(() => reject(new InterruptedError())),
    )
  }).finally(() => {
    for (const end of endings) end()
  })
}
