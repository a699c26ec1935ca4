// What has happened since a relayer last looked, so that it plans anew only the messages that it concerns.
import { type Hash, type Log, toEventSelector } from 'viem'
import type { HubEvent } from '../../../sdk/ismp/hubSchema.ts'

/** Whom an event concerns: one message, those that wait for a newer header, or all. */
export type Concern = Hash | 'update' | 'all'

/** `key` is the same in each reading of the event's block. */
export type Happening = { key: string; blockNumber: bigint; concern: Concern }

const updated = toEventSelector('StateMachineUpdated(string,uint256)')
const vetoed = toEventSelector(
  'StateCommitmentVetoed(string,uint256,(uint256,bytes32,bytes32),address)',
)

/** A host's events about a message index its commitment first. Its admin's events index nothing. */
export function concernOfLog({ topics: [event, first] }: Log): Concern {
  if (event === updated) return 'update'
  return event === vetoed ? 'all' : (first ?? 'all')
}

export function concernOfEvent({ type, commitment }: HubEvent): Concern | undefined {
  if (type === 'BandwidthConsumed') return undefined
  return type === 'StateMachineUpdated' ? 'update' : ((commitment as Hash | undefined) ?? 'all')
}

/** Tells what is new in each reading of one chain. Readings overlap in the blocks that are not final. */
export class NewsReader {
  #unfinal = new Set<string>()
  #head = 0n

  /** `happenings` begin after the block that was final at the last reading. */
  read(happenings: readonly Happening[], head: bigint, final: bigint): Concern[] {
    const keys = new Set(happenings.map(({ key }) => key))
    const isReorg = head < this.#head || [...this.#unfinal].some((key) => !keys.has(key))
    const fresh = happenings.filter(({ key }) => !this.#unfinal.has(key))
    const unfinal = happenings.filter(({ blockNumber }) => blockNumber > final)
    this.#unfinal = new Set(unfinal.map(({ key }) => key))
    this.#head = head
    return isReorg ? ['all'] : fresh.map(({ concern }) => concern)
  }
}
