import { gunzipSync } from 'node:zlib'
import { MerklePatriciaTrie } from '@ethereumjs/mpt'
import { RLP } from '@ethereumjs/rlp'
import { type Address, type Hex, http, type TransactionRequest, toBytes, toHex } from 'viem'
import { expect, vi } from 'vitest'
import type { Hardfork } from '../../worker/chain/config.ts'
import { startAnvil } from '../support/anvil.ts'
import { alice, chainId, clientOn, openTestChain, type TestClient } from '../support/chain.ts'

type Request = Partial<Omit<TransactionRequest, 'from'>>

/** What differs for no reason but the time, the hashes of blocks and anvil's extra fields. */
function comparable({
  blockHash,
  blockTimestamp,
  blobGasPrice,
  blobGasUsed,
  ...rest
}: Record<string, unknown>): object {
  return { ...rest, logs: Array.isArray(rest.logs) ? rest.logs.map(comparable) : undefined }
}

/**
 * anvil keeps a slot that was set to zero in its storage trie, where the protocol deletes it. For
 * an account with such a slot, this is the root of anvil's other slots, by ethereumjs's trie.
 */
async function rootWithoutZeros(anvil: TestClient, address: Address): Promise<Hex | undefined> {
  const { accounts } = JSON.parse(gunzipSync(toBytes(await anvil.dumpState())).toString())
  const slots = Object.entries<Hex>(accounts[address.toLowerCase()].storage)
  if (slots.every(([, value]) => BigInt(value) !== 0n)) return undefined

  const trie = new MerklePatriciaTrie({ useKeyHashing: true })
  for (const [slot, value] of slots)
    if (BigInt(value) !== 0n)
      await trie.put(toBytes(BigInt(slot), { size: 32 }), RLP.encode(BigInt(value)))
  return toHex(trie.root())
}

/** Our chain and anvil, side by side. Each step is taken on both, and must come out the same. */
export async function startPair(hardfork: Hardfork) {
  const anvil = await startAnvil({ chainId, hardfork, args: ['--timestamp', '1700000000'] })
  const ours = (await openTestChain({ hardfork })).client
  const theirs = clientOn(http(anvil.url, { retryCount: 0, timeout: 60_000 }))
  // anvil does not apply EIP-1559 between its genesis and its first block.
  await theirs.setNextBlockBaseFeePerGas({ baseFeePerGas: 875_000_000n })
  let timestamp = 1_700_000_000n

  const both = <result>(act: (client: TestClient) => Promise<result>) =>
    Promise.all([act(ours), act(theirs)])

  async function same<result>(read: (client: TestClient) => Promise<result>): Promise<result> {
    const [actual, expected] = await both(read)
    expect(actual).toEqual(expected)
    return actual
  }

  /** The return data or the revert data of a call. */
  const call = (request: Request) =>
    same((client) =>
      client.call({ ...request, blockTag: 'pending' } as never).then(
        ({ data }) => ({ data }),
        (error) => ({ reverted: error.walk().data ?? true }),
      ),
    )

  /** Sends one signed transaction to both, and compares its result, receipt and block. */
  async function send(request: Request) {
    timestamp += 12n
    await both((client) => client.setNextBlockTimestamp({ timestamp }))
    await call(request)

    const nonce = await same((client) => client.getTransactionCount(alice))
    const fees = request.gasPrice ? {} : { maxFeePerGas: 10n ** 10n, maxPriorityFeePerGas: 7n }
    const transaction = { chainId, nonce, gas: 10_000_000n, ...fees, ...request }
    const serializedTransaction = await alice.signTransaction(transaction as never)
    const [receipt, expected] = await both((client) =>
      client.sendRawTransactionSync({ serializedTransaction, throwOnReceiptRevert: false }),
    )
    expect(comparable(receipt)).toEqual(comparable(expected))

    // anvil can give the receipt while the transaction is still in its pool, and shown as pending.
    await vi.waitUntil(async () => (await theirs.getTxpoolStatus()).pending === 0, 60_000)
    const hash = receipt.transactionHash
    await same(async (client) => comparable(await client.getTransaction({ hash })))
    await same(async (client) => {
      const { gasUsed, baseFeePerGas, logsBloom, receiptsRoot, transactionsRoot } =
        await client.getBlock()
      return { gasUsed, baseFeePerGas, logsBloom, receiptsRoot, transactionsRoot }
    })
    return receipt
  }

  async function deploy(data: Hex): Promise<Address> {
    const { contractAddress, status } = await send({ data })
    expect(status).toBe('success')
    return contractAddress as Address
  }

  /** Compares an account's balance, nonce, code hash and storage root. */
  async function account(address: Address) {
    const [actual, expected] = await both(async (client) => {
      const { balance, nonce, codeHash, storageHash } = await client.getProof({
        address,
        storageKeys: [],
      })
      return { balance, nonce, codeHash, storageHash }
    })
    const storageHash = (await rootWithoutZeros(theirs, address)) ?? expected.storageHash
    expect(actual).toEqual({ ...expected, storageHash })
    return actual
  }

  return { ours, theirs, both, same, call, send, deploy, account, stop: anvil.stop }
}
