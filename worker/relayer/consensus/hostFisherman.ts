import {
  type Abi,
  decodeFunctionData,
  encodeFunctionData,
  type Hash,
  type Hex,
  isAddressEqual,
  parseEventLogs,
  zeroAddress,
} from 'viem'
import { getChainSettings, getContractAddress } from '../../../sdk/clients/chain.ts'
import { ismpHandlerAbi, ismpHostAbi } from '../../../sdk/contracts/generated/ismp.ts'
import { hostOf } from '../../../sdk/ismp/host.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import { decodeFinalityProof, encodeSignedHeader } from '../../hub/consensus/votes.ts'
import { decodeHeader } from '../../hub/header.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'
import { Cursor } from '../ismp/cursor.ts'
import { HandlerSender } from '../ismp/handlerSender.ts'
import type { AgentOptions } from '../ismp/settings.ts'
import { Stalls } from '../ismp/stalls.ts'
import type { Relayer } from '../relayer.ts'

type Watch = {
  endpoint: ChainEndpoint
  cursor: Cursor
  /** Updates found true, by transaction and height. */
  checked: Set<string>
}
type Update = { stateMachineId: bigint; height: bigint }

/**
 * Checks each hub block that a host accepts against the real hub, and answers a false one. It does
 * not wait for finality, as the challenge period runs from the update.
 */
export class HostFisherman implements Relayer {
  readonly name: string
  readonly #options: AgentOptions
  readonly #watches: readonly Watch[]
  readonly #sender: HandlerSender
  #stalls = new Stalls()

  private constructor(options: AgentOptions, watches: Watch[], sender: HandlerSender) {
    this.name = options.name
    this.#options = options
    this.#watches = watches
    this.#sender = sender
  }

  static async open(options: AgentOptions): Promise<HostFisherman> {
    const watches = options.endpoints.map(async (endpoint) => {
      const { chain } = endpoint
      const cursor = await Cursor.open(options.store, chain.id, getChainSettings(chain).firstBlock)
      return { endpoint, cursor, checked: new Set<string>() }
    })
    return new HostFisherman(options, await Promise.all(watches), await HandlerSender.open(options))
  }

  stalls(): readonly string[] {
    return this.#stalls.list()
  }

  async step(): Promise<boolean> {
    const stalls = new Stalls()
    let hasActed = await this.#sender.catchUp(stalls)
    for (const watch of this.#watches) {
      const { id, name } = watch.endpoint.chain
      if (!this.#sender.isBusy(id) && (await stalls.guard(name, () => this.#patrol(watch))))
        hasActed = true
    }
    this.#stalls = stalls
    return hasActed
  }

  async #patrol(watch: Watch): Promise<boolean> {
    const { endpoint, cursor } = watch
    const { head, final } = await endpoint.heights()
    const { address, abi } = hostOf(endpoint.client)
    const logs = await endpoint.getLogs(address, { fromBlock: cursor.next, toBlock: head })
    const checked = new Set<string>()
    const updates =
      logs.length > 0 ? parseEventLogs({ abi, eventName: 'StateMachineUpdated', logs }) : []
    for (const { args, transactionHash } of updates) {
      const key = `${transactionHash}/${args.height}`
      const update = { stateMachineId: BigInt(args.stateMachineId.slice(-4)), height: args.height }
      if (watch.checked.has(key) || !(await this.#isFalse(endpoint, update))) checked.add(key)
      else return this.#answer(endpoint, update, transactionHash)
    }
    watch.checked = checked
    await cursor.pass(final)
    return false
  }

  async #isFalse({ client, chain }: ChainEndpoint, update: Update): Promise<boolean> {
    // The handler reads commitments for free.
    const { result: held } = await client.simulateContract({
      ...hostOf(client),
      abi: ismpHostAbi,
      account: getContractAddress(chain, 'ismpHandler'),
      functionName: 'stateMachineCommitment',
      args: [update],
    })
    // It is vetoed already, or is the empty one that a host starts from.
    if (Object.values(held).every((field) => BigInt(field) === 0n)) return false
    const real = await this.#options.hub('ismp_queryHeader', { minHeight: update.height })
    return (['timestamp', 'overlayRoot', 'stateRoot'] as const).some(
      (field) => held[field] !== real?.[field],
    )
  }

  async #answer(endpoint: ChainEndpoint, update: Update, hash: Hash): Promise<true> {
    const { client, chain } = endpoint
    const host = hostOf(client)
    const handler = { chainId: chain.id, to: getContractAddress(chain, 'ismpHandler') }
    const abi = ismpHandlerAbi
    const veto = encodeFunctionData({
      abi,
      functionName: 'vetoStateCommitment',
      args: [host.address, update],
    })
    await this.#sender.send({ ...handler, data: veto })

    const trustedState = await client.readContract({ ...host, functionName: 'consensusState' })
    const truth = await this.#options.hub(
      'consensus_querySignedHeader',
      trustedState,
      update.height,
    )
    const lie = truth && (await findSignedHeader(endpoint, hash, update.height))
    if (!truth || !lie) return true
    const fraud = encodeFunctionData({
      abi,
      functionName: 'handleFraudProof',
      args: [host.address, truth, lie],
    })
    await this.#sender.send({ ...handler, data: fraud })
    return true
  }
}

/** The signed header of a consensus update, unless that went through another contract. */
async function findSignedHeader(
  { client, chain }: ChainEndpoint,
  hash: Hash,
  height: bigint,
): Promise<Hex | undefined> {
  const { to, input } = await client.getTransaction({ hash })
  if (!isAddressEqual(to ?? zeroAddress, getContractAddress(chain, 'ismpHandler'))) return undefined
  const proof = findConsensusProofs(input, versionOf(chain).handlerAbi)
    .map((encoded) => decodeFinalityProof(encoded).signed)
    .find(({ header }) => decodeHeader(header).height === height)
  return proof && encodeSignedHeader(proof)
}

/** Version 2 may wrap updates in `batchCall`. */
function findConsensusProofs(data: Hex, abi: Abi): Hex[] {
  const { functionName, args = [] } = decodeFunctionData({ abi, data })
  if (functionName === 'handleConsensus') return [args[1] as Hex]
  if (functionName !== 'batchCall') return []
  return (args[0] as Hex[]).flatMap((call) => findConsensusProofs(call, abi))
}
