import * as v from 'valibot'
import { type Hash, keccak256, toHex } from 'viem'
import type { HubEvent, HubMessage, StateMachineHeight } from '../../../sdk/ismp/hubSchema.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { submitSigned } from '../../../sdk/ismp/submitSigned.ts'
import {
  decodeFinalityProof,
  decodeTrustedState,
  encodeSignedHeader,
} from '../../hub/consensus/votes.ts'
import { hash, uint256 } from '../../store/fields.ts'
import { encodeRecord, scanRecords } from '../../store/records.ts'
import { Cursor } from '../ismp/cursor.ts'
import type { AgentOptions } from '../ismp/settings.ts'
import { Stalls } from '../ismp/stalls.ts'
import type { Relayer } from '../relayer.ts'

type Claim = StateMachineHeight & { blockHash: Hash }

export const openClaimRecord = v.object({
  stateMachine: v.string(),
  height: uint256,
  blockHash: hash,
})

const pageSize = 1000n

const isClaim = (event: HubEvent): event is HubEvent & Claim => event.type === 'StateMachineUpdated'
const claimKey = ({ blockHash }: Claim): string => `claim/${blockHash}`

/** Checks each block that the hub accepts against the real chain, and answers a false one. */
export class HubFisherman implements Relayer {
  readonly name: string
  readonly #options: AgentOptions
  readonly #cursor: Cursor
  /** Claims that could not be settled when they were seen. They hold up no others. */
  #open: Claim[]
  #stalls = new Stalls()

  private constructor(options: AgentOptions, cursor: Cursor, open: Claim[]) {
    this.name = options.name
    this.#options = options
    this.#cursor = cursor
    this.#open = open
  }

  static async open(options: AgentOptions): Promise<HubFisherman> {
    const { store } = options
    return new HubFisherman(
      options,
      await Cursor.open(store, 'hub'),
      await scanRecords(store, 'claim/', openClaimRecord),
    )
  }

  stalls(): readonly string[] {
    return this.#stalls.list()
  }

  async step(): Promise<boolean> {
    const { hub, store } = this.#options
    const from = this.#cursor.next
    const { height } = (await hub('ismp_queryChain')).head
    const to = height < from + pageSize ? height : from + pageSize
    const events = to < from ? [] : await hub('ismp_queryEventsWithMetadata', from, to)
    const fresh = events.map(({ event }) => event).filter(isClaim)

    const stalls = new Stalls()
    const open: Claim[] = []
    let hasActed = false
    for (const claim of [...this.#open, ...fresh]) {
      const result = await stalls.guard(claim.stateMachine, () => this.#check(claim))
      if (result === undefined) open.push(claim)
      if (result) hasActed = true
    }
    const settled = this.#open.filter((claim) => !open.includes(claim))
    if (settled.length > 0)
      await store.write(new Map(settled.map((claim) => [claimKey(claim), undefined])))
    await this.#cursor.pass(
      to,
      new Map(open.map((claim) => [claimKey(claim), encodeRecord(claim)])),
    )
    this.#open = open
    this.#stalls = stalls
    return hasActed || to < height
  }

  /** Resolves `true` if the claim was false, and this fisherman has now vetoed it. */
  async #check({ stateMachine, height, blockHash }: Claim): Promise<boolean> {
    const { endpoints, hub, account, hasOwnNodes } = this.#options
    const endpoint = endpoints.find(({ chain }) => toStateMachineId(chain.id) === stateMachine)
    if (!endpoint) return false
    const block = await endpoint.client.request({
      method: 'eth_getBlockByNumber',
      params: [toHex(height), false],
    })
    if (block?.hash === blockHash) return false
    const held = await hub('ismp_queryStateCommitment', { stateMachine, height })
    if (held?.blockHash !== blockHash) return false
    if (!block && !hasOwnNodes)
      throw new Error(`Its node lacks block ${height}, which the hub holds, and may be behind.`)

    try {
      await submitSigned(hub, account(), 'veto_state_commitment', { stateMachine, height })
    } catch (error) {
      // A restart may come between a veto and the cursor's next write.
      if (!String(error).includes('DuplicateVeto')) throw error
    }
    await this.#proveFraud({ stateMachine, height, blockHash }, held.blockNumber)
    return true
  }

  /** Possible only if the set that the hub trusts has signed the true header as well as the false one. */
  async #proveFraud({ stateMachine, height, blockHash }: Claim, hubBlock: bigint): Promise<void> {
    const { hub } = this.#options
    const followed = await hub('ismp_queryStateMachine', stateMachine)
    if (!followed || followed.status === 'frozen') return
    const { consensusStateId, consensusState } = followed
    const stateThen =
      (await hub('ismp_queryConsensusState', hubBlock, consensusStateId)) ?? consensusState
    if (decodeTrustedState(stateThen).setId !== decodeTrustedState(consensusState).setId) return
    const first = await hub('consensus_querySignedHeader', consensusState, height)
    const call = (await hub('ismp_queryBlock', hubBlock))?.call as
      | { messages?: HubMessage[] }
      | undefined
    const lie = call?.messages
      ?.flatMap((message) =>
        message.type === 'consensus' ? decodeFinalityProof(message.proof).signed : [],
      )
      .find(({ header }) => keccak256(header) === blockHash)
    if (!first || !lie) return
    await hub('ismp_handleUnsigned', [
      { type: 'fraudProof', consensusStateId, first, second: encodeSignedHeader(lie) },
    ])
  }
}
