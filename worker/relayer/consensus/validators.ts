import type { Hash, Hex, LocalAccount } from 'viem'
import type { BlockTarget } from '../../../sdk/ismp/hubSchema.ts'
import {
  encodeFinalityProof,
  encodeSignedHeader,
  encodeTrustedState,
  type Handover,
  handoverDigest,
  headerDigest,
  type SignedHeader,
  type TrustedState,
} from '../../hub/consensus/votes.ts'
import { uint64 } from '../../store/fields.ts'
import { readRecord, writeRecord } from '../../store/records.ts'
import { numberKey, type Store } from '../../store/store.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import type { HeaderSource } from './headerSource.ts'

/** The members of each set that a chain has had or will have. The first set is 0. */
export type ValidatorKeys = (setId: bigint) => readonly Pick<LocalAccount, 'address' | 'sign'>[]

type ValidatorsOptions = {
  stateMachine: string
  keys: ValidatorKeys
  source: HeaderSource
  store: Store
}

/** `equivocate` also signs the true header, which makes the pair a proof of fraud. */
type Lie = { stateRoot: Hash; equivocate: boolean }

export function trustedStateOf(
  stateMachine: string,
  keys: ValidatorKeys,
  setId: bigint,
  latestHeight: bigint,
): Hex {
  const validators = keys(setId).map(({ address }) => address)
  return encodeTrustedState({ stateMachine, setId, validators, latestHeight })
}

const withheldKey = (height: bigint): string => `withheld/${numberKey(height)}`

/** A chain's simulated validators. They sign its final headers when asked, and at no other time. */
export class Validators {
  readonly stateMachine: string
  readonly source: HeaderSource
  readonly #keys: ValidatorKeys
  readonly #store: Store
  readonly #turns = new SerialQueue()

  constructor({ stateMachine, keys, source, store }: ValidatorsOptions) {
    this.stateMachine = stateMachine
    this.source = source
    this.#keys = keys
    this.#store = store
  }

  /** Hands over to a wholly new set. Clients learn of it with their next update. Resolves with its id. */
  rotate(): Promise<bigint> {
    return this.#turns.run(async () => {
      const setId = (await this.#setId()) + 1n
      await writeRecord(this.#store, 'setId', setId)
      return setId
    })
  }

  /** A state from which to start a client that takes heights above `latestHeight`. */
  async trustedState(latestHeight: bigint): Promise<Hex> {
    return trustedStateOf(this.stateMachine, this.#keys, await this.#setId(), latestHeight)
  }

  /** Proves the latest final block to a client in state `trusted`, if that block meets `target`. */
  prove(
    trusted: TrustedState,
    target: BlockTarget,
    lie?: Lie,
  ): Promise<{ height: bigint; proof: Hex } | undefined> {
    return this.#turns.run(async () => {
      const height = await this.source.reach(trusted.latestHeight, target)
      if (height === undefined) return undefined
      if (lie && !lie.equivocate) await writeRecord(this.#store, withheldKey(height), true)

      const setId = await this.#setId()
      const handovers: Handover[] = []
      for (let outgoing = trusted.setId; outgoing < setId; outgoing++)
        handovers.push(await this.#handOver(outgoing))
      const truth = await this.source.header(height)
      const signed = await this.#sign(
        setId,
        lie ? this.source.withStateRoot(truth, lie.stateRoot) : truth,
      )
      return { height, proof: encodeFinalityProof({ handovers, signed }) }
    })
  }

  /** The true header at a final height, signed by the set that `trusted` knows, unless they withhold it. */
  async signedHeader({ setId }: TrustedState, height: bigint): Promise<Hex | undefined> {
    if (setId > (await this.#setId()) || height > (await this.source.finalHeight()))
      return undefined
    if (await this.#store.get(withheldKey(height))) return undefined
    return encodeSignedHeader(await this.#sign(setId, await this.source.header(height)))
  }

  async #setId(): Promise<bigint> {
    return (await readRecord(this.#store, 'setId', uint64)) ?? 0n
  }

  async #handOver(setId: bigint): Promise<Handover> {
    const validators = this.#keys(setId + 1n).map(({ address }) => address)
    const digest = handoverDigest({ stateMachine: this.stateMachine, setId }, validators)
    return { validators, signatures: await this.#vote(setId, digest) }
  }

  async #sign(setId: bigint, header: Hex): Promise<SignedHeader> {
    const digest = headerDigest({ stateMachine: this.stateMachine, setId }, header)
    return { header, signatures: await this.#vote(setId, digest) }
  }

  /** No more sign than are needed, since each signature costs its verifier a recovery. */
  #vote(setId: bigint, hash: Hash): Promise<Hex[]> {
    const members = this.#keys(setId)
    const quorum = members.slice(0, Math.floor((members.length * 2) / 3) + 1)
    return Promise.all(
      quorum.map((member) => {
        if (!member.sign)
          throw new Error(`The validator ${member.address} cannot sign a bare hash.`)
        return member.sign({ hash })
      }),
    )
  }
}
