import type { Hash } from 'viem'
import { Archive, decodeStoredBlock } from '../../chain/archive.ts'
import type { ExecutedBlock } from '../../chain/blocks/block.ts'
import { blankHeader } from '../../chain/blocks/header.ts'
import { toBytes, toHex } from '../../chain/bytes.ts'
import type { Engine } from '../../chain/evm/engine.ts'
import {
  headRecord,
  keys,
  nextBlockRecord,
  outcomeRecord,
  type PositionRecord,
  poolRecord,
  positionRecord,
} from '../../chain/format.ts'
import { decodeAccount, emptyAccount } from '../../chain/state/account.ts'
import { damagedRecord, readRecord } from '../../store/records.ts'
import type { Store } from '../../store/store.ts'
import {
  checkHash,
  demand,
  follow,
  followRoot,
  parse,
  type Rule,
  type Subject,
  shaped,
  trieNodeRule,
} from './rules.ts'

const rlpList = 0xc0

/** Checks a chain's head and the block that it names. Resolves with that block's number. */
export async function checkChainHead(store: Store, engine: Engine): Promise<bigint> {
  const head = await follow({ store }, keys.head)
  const { hash, finalized } = parse(head, headRecord)
  const block = await checkBlock(await follow(head, keys.block(hash)), hash, engine)
  const { number } = block.header
  demand(finalized <= number, head, 'calls a block final that is beyond the head')
  await checkIndexed(head, number, hash)
  demand(!(await store.get(keys.number(number + 1n))), head, 'is not the last block')
  return number
}

export function chainRules(engine: Engine, headNumber: bigint): Rule[] {
  return [
    trieNodeRule(checkLeaf),
    [/^(?:code|preimage)\/(.*)$/, checkHash],
    [/^block\/(.*)$/, (record, digits) => checkBlock(record, `0x${digits}`, engine)],
    [/^outcome\/(.*)$/, checkOutcome],
    [/^number\/(.*)$/, (record, digits) => checkNumber(record, BigInt(`0x${digits}`), headNumber)],
    [/^forks\//, checkForks],
    [
      /^transaction\//,
      (record) => follow(record, keys.block(parse(record, positionRecord).blockHash)),
    ],
    [/^pool\//, (record) => checkPooled(record, engine)],
    [/^next$/, shaped(nextBlockRecord)],
  ]
}

async function checkBlock(record: Subject, hash: Hash, engine: Engine): Promise<ExecutedBlock> {
  const { store, bytes } = record
  const outcome = await follow(record, keys.outcome(hash))
  const block = decodeStoredBlock(store, engine, hash, bytes, outcome.bytes)
  const { number, parentHash, stateRoot, logsBloom } = block.header
  await followRoot(record, stateRoot)
  if (number > 0n) await follow(record, keys.block(parentHash))

  const entry = toHex((await store.get(keys.number(number))) ?? new Uint8Array())
  const isOnChain = entry.startsWith(hash)
  if (!isOnChain) return block
  const bloom = logsBloom === blankHeader.logsBloom ? '' : logsBloom.slice(2)
  demand(entry === hash + bloom, { ...record, key: keys.number(number) }, 'has another bloom')
  if (number > 0n) await checkIndexed(record, number - 1n, parentHash)
  for (const [index, transaction] of block.transactions.entries())
    await checkFindable(store, engine, transaction.hash, { blockHash: hash, index })
  return block
}

async function checkFindable(
  store: Store,
  engine: Engine,
  hash: Hash,
  place: PositionRecord,
): Promise<void> {
  const key = keys.transaction(hash)
  const position = await readRecord(store, key, positionRecord)
  if (position?.blockHash === place.blockHash && position.index === place.index) return

  // Once a nonce is set back, a transaction can be mined again. Its later block then takes the
  // record, and takes it along if it leaves the chain.
  const archive = new Archive(store, engine)
  const isElsewhere = position
    ? (await archive.findBlock(position.blockHash))?.transactions[position.index]?.hash === hash
    : await archive.findSideBlock(hash)
  if (!isElsewhere) throw damagedRecord(store, key, position ? 'names another place' : 'is missing')
}

async function checkIndexed(from: Subject, number: bigint, hash: Hash): Promise<void> {
  const entry = await follow(from, keys.number(number))
  demand(toHex(entry.bytes.subarray(0, 32)) === hash, entry, 'names another block')
}

function checkOutcome(record: Subject, digits: string): Promise<unknown> {
  parse(record, outcomeRecord)
  return follow(record, keys.block(`0x${digits}`))
}

function checkNumber(record: Subject, number: bigint, headNumber: bigint): Promise<unknown> {
  demand(number <= headNumber, record, 'is beyond the head')
  return follow(record, keys.block(toHex(record.bytes.subarray(0, 32))))
}

async function checkForks(record: Subject): Promise<void> {
  const { bytes } = record
  for (let start = 0; start < bytes.length; start += 32)
    await follow(record, keys.block(toHex(bytes.subarray(start, start + 32))))
}

function checkPooled(record: Subject, engine: Engine): void {
  const pooled = parse(record, poolRecord)
  const { hash } = engine.decodeTransaction(toBytes(pooled.raw), pooled)
  demand(keys.pool(hash) === record.key, record, 'holds another transaction')
}

/** A leaf holds an account, which is a list, or a slot's value, which is not. */
async function checkLeaf(record: Subject, value: Uint8Array): Promise<void> {
  if ((value[0] ?? 0) < rlpList) return
  const { storageRoot, codeHash } = decodeAccount(value)
  await followRoot(record, storageRoot)
  if (codeHash !== emptyAccount.codeHash) await follow(record, keys.code(codeHash))
}
