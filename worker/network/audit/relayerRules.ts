import * as v from 'valibot'
import { keccak256 } from 'viem'
import { Clock } from '../../chain/clock.ts'
import { openClaimRecord } from '../../relayer/consensus/hubFisherman.ts'
import { claimRecord } from '../../relayer/ismp/claims.ts'
import { sentRecord } from '../../relayer/ismp/records.ts'
import { journalEntrySchema } from '../../relayer/journalEntry.ts'
import { taskKey, taskSchema } from '../../relayer/yar/tasks.ts'
import * as field from '../../store/fields.ts'
import { substore } from '../../store/store.ts'
import { changesRecord } from '../ismp/market.ts'
import { demand, parse, type Rule, type Subject, shaped } from './rules.ts'

/** The number of each chain's last block, by its id. The hub's is under `hub`. */
export type Heights = ReadonlyMap<string, bigint>

/** A proof hands over from set to set, with signatures for each, so no real network gets here. */
const mostValidatorSets = 100_000n

/** For all that `data/` holds beside the chains. */
export function relayerRules(heights: Heights): Rule[] {
  function checkHeight(record: Subject, chain: number | string, height: bigint): void {
    const head = heights.get(String(chain))
    demand(head !== undefined, record, 'names a chain that the network lacks')
    demand(height <= head, record, `is beyond its chain's head, block ${head}`)
  }

  function checkSent(record: Subject, id: string): void {
    const { message, sentAt } = parse(record, sentRecord)
    demand(message.id === id, record, 'holds another message')
    checkHeight(record, message.sourceChainId ?? 'hub', sentAt)
  }

  function checkClaim(record: Subject, id: string): void {
    const { message } = parse(record, claimRecord)
    demand(message.id === id, record, 'holds another message')
    checkHeight(record, message.sourceChainId, 0n)
  }

  function checkTask(record: Subject, key: string): void {
    const task = parse(record, taskSchema)
    demand(taskKey(task) === key, record, 'holds another task')
    if ('message' in task) checkHeight(record, task.message.sourceChainId, 0n)
    if ('deposit' in task) checkHeight(record, task.deposit.chainId, 0n)
  }

  const relayer = '^ismp/relayer/[^/]+'
  const either = `(?:^yar|${relayer})`
  return [
    [
      new RegExp(`${either}/cursor/(?:runtime/)?(.*)$`),
      // It names the first block that has not been read.
      (record, chain) => checkHeight(record, chain, parse(record, field.uint64) - 1n),
    ],
    [new RegExp(`${either}/outbox/[^/]+/(.*)$`), checkJournalEntry],
    [/^yar\/task\/(.*)$/, checkTask],
    [new RegExp(`${relayer}/message/(.*)$`), checkSent],
    [new RegExp(`${relayer}/claim/(0x\\w{64})$`), checkClaim],
    [new RegExp(`${relayer}/claim/`), shaped(openClaimRecord)],
    [
      new RegExp(`${relayer}/(?:funded/|keepsExpired$)|^ismp/validators/[^/]+/withheld/`),
      shaped(v.literal(true)),
    ],
    [/^ismp\/validators\/[^/]+\/setId$/, checkSetId],
    [/^ismp\/market$/, shaped(changesRecord)],
    [/^clock\/offset$/, ({ store }) => Clock.open(substore(store, 'clock'))],
  ]
}

function checkJournalEntry(record: Subject, key: string): void {
  const { job, signed, hashes } = parse(record, journalEntrySchema)
  demand(job === key, record, 'holds another job')
  demand(hashes[0] === keccak256(signed), record, 'holds another transaction')
}

function checkSetId(record: Subject): void {
  demand(parse(record, field.uint64) <= mostValidatorSets, record, 'counts too many rotations')
}
