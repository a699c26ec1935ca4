import type { Hex } from 'viem'
import type { BlockTarget, HubEvidence, HubMessage } from '../../../sdk/ismp/hubSchema.ts'
import { latestCommitment } from '../../hub/consensus/commitments.ts'
import { encodeRelayProof, headKey, relayConsensusId } from '../../hub/consensus/grandpaClient.ts'
import { findStateMachine, getConsensus, statusOf } from '../../hub/consensus/registry.ts'
import { decodeTrustedState, type TrustedState } from '../../hub/consensus/votes.ts'
import { handleMessages } from '../../hub/handlers/handleMessages.ts'
import { encodeHeader } from '../../hub/header.ts'
import { proveState } from '../../hub/rpc.ts'
import type { IsmpRuntime } from '../../hub/runtime.ts'
import type { State } from '../../hub/state.ts'
import { type HeaderSource, runtimeHeaderSource } from './headerSource.ts'
import type { Validators } from './validators.ts'

/** A simulated relay chain. Its state holds each parachain's latest header, and it makes a block only for a proof. */
export class RelayChain {
  readonly #runtime: IsmpRuntime
  readonly #authorities: Validators
  readonly #parachains = new Map<string, IsmpRuntime>()

  constructor(runtime: IsmpRuntime, authorities: Validators) {
    this.#runtime = runtime
    this.#authorities = authorities
  }

  register(parachain: IsmpRuntime): void {
    this.#parachains.set(parachain.config.stateMachine, parachain)
  }

  sourceOf(stateMachine: string): HeaderSource | undefined {
    const parachain = this.#parachains.get(stateMachine)
    return parachain && runtimeHeaderSource(parachain)
  }

  /** Proves every parachain's head to a client in state `trusted`, if that of `stateMachine` meets `target`. */
  async prove(
    trusted: TrustedState,
    stateMachine: string,
    target: BlockTarget,
  ): Promise<Hex | undefined> {
    return (await this.#reach(stateMachine, target)) ? this.#proveHeads(trusted) : undefined
  }

  /** What a parachain's author puts first in each block: its listed siblings' new headers. */
  async includeSiblings(state: State): Promise<HubMessage | undefined> {
    const consensus = await getConsensus(state, relayConsensusId)
    if (statusOf(state, consensus) !== 'active' || !(await this.#hasNewsFor(state)))
      return undefined
    const proof = await this.#proveHeads(decodeTrustedState(consensus.consensusState))
    const message =
      proof && ({ type: 'consensus', consensusStateId: relayConsensusId, proof } as const)
    if (message) await handleMessages(state, [message])
    return message
  }

  /** Has a parachain make a block, if its sibling has one that meets `target` and is news to it. */
  async authorBlock(
    parachain: IsmpRuntime,
    sibling: string,
    target: BlockTarget,
  ): Promise<HubEvidence | undefined> {
    if (!(await this.#reach(sibling, target)) || !(await this.#hasNewsFor(parachain.state())))
      return undefined
    return parachain.execute({ name: 'empty' }, async () => {})
  }

  async #reach(stateMachine: string, target: BlockTarget): Promise<boolean> {
    return !!(await this.sourceOf(stateMachine)?.reach(0n, target))
  }

  async #hasNewsFor(state: State): Promise<boolean> {
    for (const [id, { head }] of this.#parachains) {
      if ((await findStateMachine(state, id))?.consensusStateId !== relayConsensusId) continue
      if (((await latestCommitment(state, id))?.height ?? 0n) < head.header.height) return true
    }
    return false
  }

  async #proveHeads(trusted: TrustedState): Promise<Hex | undefined> {
    await this.#runtime.execute({ name: 'include_heads' }, async (state) => {
      for (const [id, { head }] of this.#parachains)
        await state.set(headKey(id), encodeHeader(head.header))
    })
    const final = await this.#authorities.prove(trusted, {})
    if (!final) return undefined
    const parachains = [...this.#parachains.keys()]
    const state = this.#runtime.state(await this.#runtime.block(final.height))
    const nodes = await proveState(state, parachains.map(headKey))
    return encodeRelayProof({ finality: final.proof, parachains, nodes })
  }
}
