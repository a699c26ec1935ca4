import type { Hash } from 'viem'
import type { Step } from '../../../sdk/ismp/relay/step.ts'
import { hasJumped, type Moment } from '../../../sdk/ismp/relay/view.ts'
import { min } from '../../../sdk/utils/bigints.ts'
import { boundedCache } from '../../utils/boundedCache.ts'
import type { QueueItem } from '../relayer.ts'
import type { Concern } from './news.ts'

/** A message for which the relayer can do nothing at present, with all that it reports of it. */
export type Rest = {
  step: Step
  /** Absent if the relayer does not serve it. */
  item?: QueueItem | undefined
  stall?: string | undefined
  /** When time alone changes its step. */
  changesAt?: bigint | undefined
  /** When the relayer has work on it, if only time holds it. */
  wakeAt?: bigint | undefined
}

/** Every rest ends after this many seconds, in case a change came with no event. */
const longestRest = 60n

const waitsForHeader = ({ type }: Step): boolean =>
  type === 'updateHub' || type === 'proveAncestry' || type === 'updateHost' || type === 'follow'

/** The messages that are not planned again until something happens that concerns them. */
export class Rests {
  readonly #rests = new Map<Hash, Rest & { moment: Moment; until: bigint }>()
  readonly #refusedSince = boundedCache<Hash, bigint>(10_000)

  get isEmpty(): boolean {
    return this.#rests.size === 0
  }

  get(id: Hash): Rest | undefined {
    return this.#rests.get(id)
  }

  begin(id: Hash, rest: Rest, moment: Moment): void {
    const latest = moment.now + this.#lengthOf(id, rest, moment)
    this.#rests.set(id, { ...rest, moment, until: min(rest.changesAt ?? latest, latest) })
  }

  /** A node's refusal may pass with no event, so that rest starts short and doubles. */
  #lengthOf(id: Hash, { step }: Rest, { now }: Moment): bigint {
    if (step.type !== 'wait' || step.waitingFor.reason !== 'prunedState') return longestRest
    const since = this.#refusedSince.get(id) ?? now
    this.#refusedSince.set(id, since)
    return min(now - since + 1n, longestRest)
  }

  /** Ends those that `news`, the time or the chains' `heads` may have changed. */
  review(news: ReadonlySet<Concern>, moment: Moment, heads: ReadonlyMap<unknown, bigint>): void {
    if (news.has('all')) this.#rests.clear()
    const hasUpdate = news.has('update')
    for (const [id, { step, moment: began, until }] of this.#rests) {
      const wait = step.type === 'wait' ? step.waitingFor : undefined
      const hasBlock =
        wait?.reason === 'targetHeight' && (heads.get(wait.chainId) ?? 0n) >= wait.blockNumber
      const hasHeader = hasUpdate && (waitsForHeader(step) || wait?.reason === 'clientExpired')
      const isLate = moment.now >= until || hasJumped(began, moment)
      if (news.has(id) || isLate || hasBlock || hasHeader) this.#rests.delete(id)
    }
  }
}
