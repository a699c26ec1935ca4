import * as v from 'valibot'
import { bytesToHex, type Hash, type Hex, hexToBytes, keccak256, stringify } from 'viem'
import type { FollowedStateMachine, MmrProof, RuntimeDispatch } from '../../sdk/ismp/hubSchema.ts'
import { nonDeliveryKey } from '../../sdk/ismp/moduleChain/keys.ts'
import type { IsmpPacket } from '../../sdk/ismp/types.ts'
import { toWire } from '../../sdk/ismp/wire.ts'
import { RpcError, rpcErrorCodes } from '../rpc/errors.ts'
import { createRpcHandler, method, type RpcHandler, type RpcMethods } from '../rpc/handler.ts'
import { proveLeaves } from '../trie/mmr.ts'
import { findCommitment, firstCommitment, latestCommitment } from './consensus/commitments.ts'
import { findConsensus, findStateMachine, getConsensus, statusOf } from './consensus/registry.ts'
import { RefusedError } from './errors.ts'
import { handleMessages } from './handlers/handleMessages.ts'
import { encodeHeader } from './header.ts'
import { findMessage } from './ledger.ts'
import { type Block, evidenceRecord } from './records.ts'
import type { IsmpRuntime } from './runtime.ts'
import {
  address,
  batchOf,
  blockTarget,
  bytes,
  consensusStateId,
  hash,
  hubMessage,
  listOf,
  maxItems,
  postPacket,
  stateMachine,
  stateMachineHeight,
  uint64,
} from './schemas.ts'
import { nonceOf, runSignedCall, type SignedCalls } from './signedCalls.ts'
import type { State } from './state.ts'

/** In hex digits. A short query may name one large message many times. */
const maxPacketsSize = 2 ** 26

export function checkRange(from: bigint, to: bigint): void {
  if (to - from >= maxItems)
    throw new RpcError(rpcErrorCodes.limitExceeded, `Ask for at most ${maxItems} blocks at a time.`)
}

async function getBlock(runtime: IsmpRuntime, height: bigint): Promise<Block> {
  const block = await runtime.block(height)
  if (!block) throw new RpcError(rpcErrorCodes.invalidInput, `There is no block ${height} yet.`)
  return block
}

async function getBlocks(runtime: IsmpRuntime, from: bigint, to: bigint): Promise<Block[]> {
  checkRange(from, to)
  const blocks: Block[] = []
  for (let height = from; height <= to && height <= runtime.head.header.height; height++)
    blocks.push(await getBlock(runtime, height))
  return blocks
}

async function findHeight(runtime: IsmpRuntime, hash: Hash): Promise<bigint | undefined> {
  let blockHash = keccak256(encodeHeader(runtime.head.header))
  for (let height = runtime.head.header.height; height > 0n; height--) {
    const { header } = await getBlock(runtime, height)
    if (header.callHash === hash || blockHash === hash) return height
    blockHash = header.parentHash
  }
  return undefined
}

async function describe(state: State, id: string): Promise<FollowedStateMachine | undefined> {
  const record = await findStateMachine(state, id)
  if (!record) return undefined
  const consensus = await getConsensus(state, record.consensusStateId)
  return {
    ...record,
    consensusState: consensus.consensusState,
    unbondingPeriod: consensus.unbondingPeriod,
    status: statusOf(state, consensus),
    latest: await latestCommitment(state, id),
  }
}

async function findPackets(
  state: State,
  query: { commitment: Hash }[],
  suffix: string,
): Promise<IsmpPacket[]> {
  const packets: IsmpPacket[] = []
  let size = 0
  for (const { commitment } of query) {
    const packet = (await findMessage(state, commitment))?.packet
    if (!packet?.kind.endsWith(suffix)) continue
    packets.push(packet)
    size += stringify(packet).length
    if (size > maxPacketsSize)
      throw new RpcError(
        rpcErrorCodes.limitExceeded,
        'Ask for at most 32 MiB of messages at a time.',
      )
  }
  return packets
}

async function findDispatches(state: State, { header, events }: Block): Promise<RuntimeDispatch[]> {
  const place = {
    blockNumber: header.height,
    transactionHash: header.callHash,
    timestamp: header.timestamp,
  }
  // Only the event of a dispatch names a payer.
  const sent = events.filter(({ payer }) => payer)
  return Promise.all(
    sent.map(async ({ commitment, fee, payer }) => {
      const record = await findMessage(state, commitment as Hash)
      return { ...place, commitment, packet: record?.packet, fee, payer } as RuntimeDispatch
    }),
  )
}

export async function proveState(state: State, keys: Hex[]): Promise<Hex[]> {
  const proofs = await Promise.all(keys.map((key) => state.changes.trie.prove(hexToBytes(key))))
  return [...new Set([...new Set(proofs.flat())].map((node) => bytesToHex(node)))]
}

async function proveMessages(state: State, commitments: Hash[]): Promise<MmrProof> {
  const { leafCount } = state.changes
  const leaves: { commitment: Hash; index: bigint }[] = []
  for (const commitment of new Set(commitments)) {
    const index = (await findMessage(state, commitment))?.leafIndex
    if (index === undefined || index >= leafCount)
      throw new RpcError(
        rpcErrorCodes.invalidInput,
        `${commitment} is not in the MMR at that height.`,
      )
    leaves.push({ commitment, index })
  }
  leaves.sort((a, b) => Number(a.index - b.index))
  const { multiproof, kIndices } = await proveLeaves(
    state.mmr,
    leafCount,
    leaves.map(({ index }) => Number(index)),
  )
  return {
    leaves: leaves.map((leaf, at) => ({ ...leaf, kIndex: BigInt(kIndices[at] ?? 0) })),
    multiproof,
    leafCount: BigInt(leafCount),
  }
}

function blockMethods(runtime: IsmpRuntime): RpcMethods {
  const range = { from: uint64, to: uint64 }
  return {
    ismp_queryChain: method({}, () => ({
      stateMachine: runtime.config.stateMachine,
      head: runtime.head.header,
      now: runtime.now(),
    })),
    ismp_queryHeader: method(
      { target: blockTarget },
      async ({ target }) => (await runtime.firstBlock(target))?.header,
    ),
    ismp_queryBlock: method({ height: uint64 }, async ({ height }) => {
      const block = await runtime.block(height)
      return (
        block && {
          header: block.header,
          call: block.call,
          inherent: block.inherent,
          events: block.events,
        }
      )
    }),
    ismp_queryHeightOf: method({ hash }, ({ hash }) => findHeight(runtime, hash)),
    ismp_queryEvents: method(range, async ({ from, to }) =>
      Object.fromEntries(
        (await getBlocks(runtime, from, to)).map(({ header, events }) => [header.height, events]),
      ),
    ),
    ismp_queryDispatches: method(range, async ({ from, to }) => {
      const [blocks, state] = [await getBlocks(runtime, from, to), runtime.state()]
      return (await Promise.all(blocks.map((block) => findDispatches(state, block)))).flat()
    }),
    ismp_queryEventsWithMetadata: method(range, async ({ from, to }) =>
      (await getBlocks(runtime, from, to)).flatMap(({ header, events }) =>
        events.map((event) => ({
          event,
          meta: { blockNumber: header.height, transactionHash: header.callHash },
        })),
      ),
    ),
  }
}

function consensusMethods(runtime: IsmpRuntime): RpcMethods {
  const id = stateMachine
  const at = stateMachineHeight
  return {
    ismp_queryStateMachine: method({ id }, ({ id }) => describe(runtime.state(), id)),
    ismp_queryUpdate: method({ id, target: blockTarget }, ({ id, target }) =>
      firstCommitment(runtime.state(), id, target),
    ),
    ismp_queryStateCommitment: method({ at }, ({ at }) => findCommitment(runtime.state(), at)),
    ismp_queryStateMachineUpdateTime: method(
      { at },
      async ({ at }) => (await findCommitment(runtime.state(), at))?.updateTime,
    ),
    ismp_queryChallengePeriod: method(
      { id },
      async ({ id }) => (await findStateMachine(runtime.state(), id))?.challengePeriod,
    ),
    ismp_queryStateMachineLatestHeight: method(
      { id },
      async ({ id }) => (await latestCommitment(runtime.state(), id))?.height,
    ),
    ismp_queryConsensusState: method(
      { height: v.optional(uint64), id: consensusStateId },
      async ({ height, id }) => {
        const block = height === undefined ? runtime.head : await getBlock(runtime, height)
        return (await findConsensus(runtime.state(block), id))?.consensusState
      },
    ),
  }
}

function messageMethods(runtime: IsmpRuntime): RpcMethods {
  const query = listOf(v.object({ commitment: hash }))
  const leafKeys = v.union([
    v.object({ Requests: batchOf(hash) }),
    v.object({ Responses: batchOf(hash) }),
  ])
  const stateProof = method({ height: uint64, keys: listOf(bytes) }, async ({ height, keys }) => ({
    height,
    proof: await proveState(runtime.state(await getBlock(runtime, height)), keys),
  }))
  const mmrProof = method({ height: uint64, keys: leafKeys }, async ({ height, keys }) =>
    proveMessages(
      runtime.state(await getBlock(runtime, height)),
      'Requests' in keys ? keys.Requests : keys.Responses,
    ),
  )
  return {
    ismp_queryMessage: method({ commitment: hash }, ({ commitment }) =>
      findMessage(runtime.state(), commitment),
    ),
    ismp_queryNonDelivery: method({ packet: postPacket }, ({ packet }) =>
      runtime.state().getRecord(nonDeliveryKey(packet), evidenceRecord),
    ),
    ismp_queryRequests: method({ query }, ({ query }) =>
      findPackets(runtime.state(), query, 'Request'),
    ),
    ismp_queryResponses: method({ query }, ({ query }) =>
      findPackets(runtime.state(), query, 'Response'),
    ),
    // There is one trie, so these two are the same.
    ismp_queryStateProof: stateProof,
    ismp_queryChildTrieProof: stateProof,
    // Version 2 renamed it.
    ismp_queryMmrProof: mmrProof,
    mmr_queryProof: mmrProof,
  }
}

function callMethods(runtime: IsmpRuntime, calls: SignedCalls): RpcMethods {
  return {
    ismp_queryNonce: method({ account: address }, ({ account }) =>
      nonceOf(runtime.state(), account),
    ),
    ismp_handleUnsigned: method({ messages: batchOf(hubMessage) }, ({ messages }) => {
      if (runtime.config.isHandleSigned)
        throw new RefusedError('UnknownCall', 'this chain takes messages by the signed call handle')
      return runtime.execute({ name: 'handle_unsigned', messages }, (state) =>
        handleMessages(state, messages),
      )
    }),
    ismp_submitSigned: method({ payload: v.string(), signature: bytes }, ({ payload, signature }) =>
      runtime.execute({ name: 'signed', payload, signature }, (state) =>
        runSignedCall(state, calls, payload, signature),
      ),
    ),
  }
}

/** A runtime's JSON-RPC, with the signed calls that it takes and any methods of the node around it. */
export function createRuntimeRpc(
  runtime: IsmpRuntime,
  calls: SignedCalls,
  more: RpcMethods = {},
): RpcHandler {
  const handle = createRpcHandler({
    ...blockMethods(runtime),
    ...consensusMethods(runtime),
    ...messageMethods(runtime),
    ...callMethods(runtime, calls),
    ...more,
  })
  return async (request, session) => toWire(await handle(request, session))
}
