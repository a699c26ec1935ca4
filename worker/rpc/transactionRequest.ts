import * as v from 'valibot'
import { versionedHashOf } from '../chain/blobs.ts'
import { toBytes } from '../chain/bytes.ts'
import {
  address,
  data,
  fee,
  fields,
  hash,
  index,
  list,
  maybe,
  uint64,
  uint256,
  unsigned,
} from './schemas.ts'

const accessListEntry = fields({ address, storageKeys: v.optional(list(hash), []) })

const authorization = v.pipe(
  fields({
    chainId: unsigned(53n),
    address,
    nonce: unsigned(53n),
    // viem leaves the signature out when it estimates.
    yParity: maybe(unsigned(1n)),
    v: maybe(v.pipe(uint64, v.values([0n, 1n, 27n, 28n], 'expected 0, 1, 27 or 28'))),
    r: v.optional(uint256, 0),
    s: v.optional(uint256, 0),
  }),
  v.transform(({ v = 0n, yParity = v % 27n, ...rest }) => ({ ...rest, yParity })),
)

/** A mined transaction has these, and is often passed to `eth_call` as it is. */
const minedFields = ['hash', 'blockHash', 'blockNumber', 'blockTimestamp', 'transactionIndex']
const signatureFields = ['v', 'r', 's', 'yParity']
/** web3.js and Truffle pass on their own settings. */
const clientFields = ['networkId', 'chain', 'hardfork', 'common', 'overwrite']
/** The chain keeps a blob's hash alone, and checks no proof. */
const proofFields = ['proofs', 'cellProofs', 'blobWrapperVersion']

export const transactionRequest = v.pipe(
  fields(
    {
      type: maybe(v.pipe(index, v.maxValue(4, 'expected a type from 0 to 4'))),
      chainId: maybe(uint64),
      from: maybe(address),
      to: maybe(address),
      nonce: maybe(uint64),
      gas: maybe(uint64),
      value: maybe(uint256),
      data: maybe(data),
      gasPrice: maybe(fee),
      maxFeePerGas: maybe(fee),
      maxPriorityFeePerGas: maybe(fee),
      accessList: maybe(list(accessListEntry)),
      authorizationList: maybe(list(authorization)),
      maxFeePerBlobGas: maybe(fee),
      blobVersionedHashes: maybe(list(hash)),
      blobs: maybe(list(data)),
      commitments: maybe(list(data)),
    },
    {
      aliases: { input: 'data', gasLimit: 'gas' },
      inert: [...minedFields, ...signatureFields, ...clientFields, ...proofFields],
    },
  ),
  v.check(
    ({ gasPrice, maxFeePerGas, maxPriorityFeePerGas }) =>
      gasPrice === undefined || (maxFeePerGas ?? maxPriorityFeePerGas) === undefined,
    'give "gasPrice" or the EIP-1559 fees, not both',
  ),
  v.rawTransform(({ dataset, addIssue }) => {
    const { blobs, commitments, ...request } = dataset.value
    const committed = commitments?.map((commitment) => versionedHashOf(toBytes(commitment)))
    const { blobVersionedHashes: hashes = committed ?? [] } = request
    if (committed && committed.join() !== hashes.join())
      addIssue({ message: '"commitments" do not match "blobVersionedHashes"' })
    if (blobs && blobs.length !== hashes.length)
      addIssue({ message: '"blobs" need their "commitments" or "blobVersionedHashes"' })
    if (request.maxFeePerBlobGas && hashes.length === 0)
      addIssue({ message: '"maxFeePerBlobGas" needs "blobVersionedHashes"' })
    if (hashes.length > 0 && request.authorizationList?.length)
      addIssue({ message: 'give "blobVersionedHashes" or "authorizationList", not both' })
    return { ...request, ...(hashes.length > 0 && { blobVersionedHashes: hashes }) }
  }),
)

export type TransactionRequest = v.InferOutput<typeof transactionRequest>
