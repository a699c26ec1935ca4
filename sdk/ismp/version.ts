import {
  type Abi,
  type Address,
  type Chain,
  type Client,
  type Hash,
  type Hex,
  type Log,
  toFunctionSelector,
} from 'viem'
import { call, getCode } from 'viem/actions'
import { findRevertData } from '../actions/decodeRevert.ts'
import { findChainSettings, findContractAddress } from '../clients/chain.ts'
import { IsmpVersionError } from './errors.ts'
import { answerOf } from './host.ts'
import type { MmrProof } from './hubSchema.ts'
import type { GetRequest, IsmpPacket, LeafPacket, PostRequest, SentPacket } from './types.ts'
import { version1 } from './version1.ts'
import { version2 } from './version2.ts'

/** What an app hands to `dispatch`. `timeout` is in seconds from now. */
export type Dispatch = { timeout: bigint; fee: bigint; payer: Address } & (
  | { kind: 'postRequest'; dest: Hex; to: Hex; body: Hex }
  | { kind: 'getRequest'; dest: Hex; height: bigint; keys: readonly Hex[]; context: Hex }
  | { kind: 'postResponse'; request: PostRequest; response: Hex }
)

type HubHeight = { stateMachineId: bigint; height: bigint }

/** A call that the host makes to an app, with the host's slots as they stand during it. */
type Callback = { data: Hex; slots: { slot: Hex; value: Hex }[] }

/** Everything in which versions of ISMP differ, for the SDK, the relayers and the hub alike. */
export type IsmpVersion = {
  number: 1 | 2
  /** Of the fee token that Crossyard deploys. */
  feeDecimals: number
  handlerAbi: Abi
  /** The callbacks, and the errors that apps commonly revert with. */
  appAbi: Abi

  commitment(packet: IsmpPacket): Hash
  /** Why this version's hub refuses a request, if it does. */
  findFault(request: PostRequest | Pick<GetRequest, 'keys'>): string | undefined
  /**
   * Why the hub's MMR cannot hold a packet, if it cannot. Its root does not bind its leaf count, so a
   * leaf that is the hash of 64 bytes could pass for the parent of two others.
   */
  findLeafFault?(packet: IsmpPacket): string | undefined
  /** The packet that a host's log announces, if it does. */
  decodeDispatch(log: Log): { packet: SentPacket; fee: bigint } | undefined
  /** The host's errors, and the one `dispatch` function that takes this kind. */
  dispatchAbi(kind: Dispatch['kind']): Abi
  /** What the host charges for a dispatch, in the fee token. */
  quote(client: Client, host: Address, dispatch: Dispatch): Promise<bigint>

  /** The source host's slot that is set from dispatch until timeout. */
  sentSlot(packet: SentPacket): Hex
  /** Further words that the source host holds for a packet that is what it claims to be. */
  sentWords(packet: SentPacket): { slot: Hex; value: Hex }[]
  /** The receiving host's slot that names the relayer once the packet is delivered. */
  receiptSlot(packet: IsmpPacket): Hex
  /** The source host's slot that holds the relayer's fee. */
  feeSlot(packet: SentPacket): Hex
  /** The hub credits a GET's fee to whoever proves its values. A host pays whoever delivers them. */
  getFeePaidBy: 'hub' | 'host'
  /** The body of the hub's order to a host manager, to pay out fees. */
  encodeWithdrawal(withdrawal: { beneficiary: Address; amount: bigint; token: Address }): Hex
  /** The key of a packet's receipt in the hub's trie. A timeout proves it absent. */
  hubReceiptKey(packet: SentPacket): Hex

  /** Handler calldata. The packets of one call are of one kind. */
  encodeDelivery(host: Address, at: HubHeight, packets: readonly LeafPacket[], proof: MmrProof): Hex
  encodeTimeout(host: Address, at: HubHeight, packets: readonly SentPacket[], proof: Hex[]): Hex
  deliveryCallback(packet: LeafPacket, relayer: Address): Callback
  timeoutCallback(packet: SentPacket, relayer: Address): Callback
}

export const ismpVersions = { 1: version1, 2: version2 } as const satisfies Record<
  number,
  IsmpVersion
>

/** What each client's host has said that it speaks, and for each chain the answer that was used last. */
const answers = new WeakMap<Chain | Client, 1 | 2>()

/** The version in a chain's definition, or else the one that `learnVersion` found. */
export function versionOf(chain: Chain | undefined): IsmpVersion {
  return ismpVersions[findChainSettings(chain)?.ismp?.version ?? (chain && answers.get(chain)) ?? 1]
}

/** `undefined` if there is no contract at `to`. Only a host of version 2 has `currentEpoch`. */
export async function readHostVersion(client: Client, to: Address): Promise<1 | 2 | undefined> {
  try {
    const { data } = await call(client, { to, data: toFunctionSelector('currentEpoch()') })
    if (data) return 2
    // A host answers or reverts, so nothing from one is its node's failure.
    return (await getCode(client, { address: to })) ? answerOf<never>(client, undefined) : undefined
  } catch (error) {
    if (!findRevertData(error)) throw error
    return 1
  }
}

async function askHost(client: Client): Promise<1 | 2 | undefined> {
  const { chain } = client
  const host = findContractAddress(chain, 'ismpHost')
  if (!chain || !host) return undefined
  const answer = answers.get(client) ?? (await readHostVersion(client, host))
  if (answer) answers.set(client, answer).set(chain, answer)
  return answer
}

/** Asks the host, once, if the chain's definition names no version. Each way into the SDK calls it. */
export async function learnVersion(client: Client | undefined): Promise<void> {
  if (client && !findChainSettings(client.chain)?.ismp?.version) await askHost(client)
}

/** The chain's version, checked against its host: under the wrong one a message gets a false id. */
export async function confirmVersion(client: Client): Promise<IsmpVersion> {
  const answer = await askHost(client)
  const version = versionOf(client.chain)
  if (!answer || answer === version.number) return version
  throw new IsmpVersionError(
    `The host on ${client.chain?.name} speaks ISMP version ${answer}, not ${version.number}.`,
    `Set \`ismp.version\` to ${answer} in the chain's definition, or leave it out.`,
  )
}
