import { type Address, type Hex, size, slice, toHex } from 'viem'
import { type ChainClient, getChainClient } from '../../clients/clients.ts'
import { max } from '../../utils/bigints.ts'
import { hostOf, requestProof } from '../host.ts'
import type { HubMessage, StateProof } from '../hubSchema.ts'
import { findDriver } from '../moduleChain/driver.ts'
import { toStateMachineId } from '../stateMachine.ts'
import type { RelayedMessage } from '../types.ts'
import { versionOf } from '../version.ts'
import type { HubStep } from './step.ts'
import type { NetworkView } from './view.ts'

const ancestryStride = 1000n

/** Where a GET key points on an EVM chain. Without a slot, it is to the account. */
export function locateEvmKey(key: Hex, host: Address): { address: Address; slot?: Hex } {
  if (size(key) === 32) return { address: host, slot: key }
  return size(key) === 20 ? { address: key } : { address: slice(key, 0, 20), slot: slice(key, 20) }
}

/** Proves GET keys at a block: on an EVM chain, by `eth_getProof`. */
export async function proveKeys(
  client: ChainClient,
  height: bigint,
  keys: readonly Hex[],
): Promise<StateProof> {
  const driver = findDriver(client)
  if (driver) return driver.proveKeys(client, height, keys)
  const stateMachine = toStateMachineId(client.chain.id)
  const slotsByAddress = new Map<Address, Hex[]>()
  for (const key of keys) {
    const { address, slot } = locateEvmKey(key, hostOf(client).address)
    slotsByAddress.set(address, (slotsByAddress.get(address) ?? []).concat(slot ?? []))
  }
  const proofs = await Promise.all(
    [...slotsByAddress].map(([address, slots]) =>
      requestProof(client, address, slots, toHex(height)),
    ),
  )
  const nodes = proofs.flatMap(({ accountProof, storageProof }) => [
    ...accountProof,
    ...storageProof.flatMap(({ proof }) => proof),
  ])
  return { stateMachine, height, nodes: [...new Set(nodes)] }
}

/**
 * What to send the hub for messages that share a step and a kind. GETs also share a target and its
 * height. `undefined` if the chain has no final block yet that would do.
 */
export async function buildHubMessage(
  view: NetworkView,
  step: HubStep,
  packets: readonly RelayedMessage[],
  relayer: Address,
): Promise<HubMessage | undefined> {
  const { hub, clients } = view
  const client = getChainClient(clients, step.chainId)
  const version = versionOf(client.chain)
  const stateMachine = toStateMachineId(step.chainId)

  if (step.type === 'updateHub') {
    const followed = await view.followed(stateMachine)
    const proof =
      followed &&
      (await hub('consensus_proveFinality', followed.consensusState, step.target, stateMachine))
    return proof && { type: 'consensus', consensusStateId: followed.consensusStateId, proof }
  }
  const { height } = step
  if (step.type === 'proveAncestry') {
    const anchor = await hub('ismp_queryUpdate', stateMachine, { minHeight: height })
    if (!anchor) return undefined
    // A long way back is proven in stretches, each from the block that the last one gave the hub.
    let from = anchor.height
    const isHeld = (at: bigint): Promise<unknown> =>
      hub('ismp_queryStateCommitment', { stateMachine, height: at })
    while (from - ancestryStride > height && (await isHeld(from - ancestryStride)))
      from -= ancestryStride
    const to = max(height, from - ancestryStride)
    return {
      type: 'ancestry',
      stateMachine,
      headers: await hub('consensus_queryHeaders', stateMachine, from, to),
    }
  }
  const posts = packets.filter((packet) => packet.kind !== 'getRequest')
  const driver = findDriver(client)
  if (step.type === 'timeOutOnHub') {
    const receipts = packets.map(driver ? version.hubReceiptKey : version.receiptSlot)
    const proof = await proveKeys(client, height, receipts)
    return { type: 'timeout', packets: posts, proof }
  }

  const slots = packets.flatMap((packet) =>
    driver
      ? driver.sentKey(version, packet)
      : [
          version.sentSlot(packet),
          ...(packet.kind === 'getRequest' ? [version.feeSlot(packet)] : []),
          ...version.sentWords(packet).map(({ slot }) => slot),
        ],
  )
  const proof = await proveKeys(client, height, slots)
  const gets = packets.filter((packet) => packet.kind === 'getRequest')
  if (!gets[0]) return { type: 'post', packets: posts, proof, relayer }
  const target = getChainClient(clients, gets[0].targetChainId ?? -1)
  const keys = gets.flatMap(({ request }) => request.keys)
  const valueProof = await proveKeys(target, gets[0].request.height, keys)
  return { type: 'get', packets: gets, proof, valueProof, relayer }
}

/** Sends the hub what `buildHubMessage` gives. Resolves `false` if that is nothing. */
export async function takeHubStep(
  view: NetworkView,
  step: HubStep,
  packets: readonly RelayedMessage[],
  relayer: Address,
): Promise<boolean> {
  const message = await buildHubMessage(view, step, packets, relayer)
  return !!message && !!(await view.hub('ismp_handleUnsigned', [message]))
}
