// The hub, the relay chain and each chain with modules are instances of the ISMP runtime.
import { concat, type Hash, keccak256 } from 'viem'
import { encodeHeader } from '../../hub/header.ts'
import { blockRecord, listedUpdateRecord, messageRecord } from '../../hub/records.ts'
import * as field from '../../store/fields.ts'
import { numberKey, type Store } from '../../store/store.ts'
import { mmrRoot } from '../../trie/mmr.ts'
import {
  demand,
  follow,
  followRoot,
  parse,
  type Rule,
  type Subject,
  trieNodeRule,
} from './rules.ts'

const blockKey = (height: bigint): string => `block/${numberKey(height)}`

/** Checks a runtime's head and the block that it names. Resolves with that block's height. */
export async function checkRuntimeHead(store: Store): Promise<bigint> {
  const head = await follow({ store }, 'head')
  const height = parse(head, field.uint64)
  await checkBlock(await follow(head, blockKey(height)), height)
  demand(!(await store.get(blockKey(height + 1n))), head, 'is not the last block')
  return height
}

export const runtimeRules: readonly Rule[] = [
  trieNodeRule(),
  [/^block\/(.*)$/, (record, digits) => checkBlock(record, BigInt(`0x${digits}`))],
  [/^message\//, checkMessage],
  [/^mmr\/(\d+)\/(\d+)$/, (record, level, index) => checkMmrNode(record, +level, +index)],
  [/^(updates\/.*\/)(length|\d+)$/, checkUpdate],
]

async function mmrNode(from: Subject, level: number, index: number): Promise<Hash> {
  return parse(await follow(from, `mmr/${level}/${index}`), field.hash)
}

async function checkBlock(record: Subject, height: bigint): Promise<void> {
  const { header, leafCount } = parse(record, blockRecord)
  demand(header.height === height, record, 'has another height')
  await followRoot(record, header.stateRoot)
  const nodes = { get: mmrNode.bind(undefined, record), set: () => {} }
  demand((await mmrRoot(nodes, leafCount)) === header.overlayRoot, record, 'has another MMR root')
  if (height === 1n) return
  const parent = parse(await follow(record, blockKey(height - 1n)), blockRecord)
  demand(keccak256(encodeHeader(parent.header)) === header.parentHash, record, 'has another parent')
}

async function checkMessage(record: Subject): Promise<void> {
  const { leafIndex, received } = parse(record, messageRecord)
  await follow(record, blockKey(received.blockNumber))
  if (leafIndex === undefined) return
  const leaf = await mmrNode(record, 0, Number(leafIndex))
  demand(record.key === `message/${leaf}`, record, 'names the leaf of another message')
}

async function checkMmrNode(record: Subject, level: number, index: number): Promise<void> {
  const hash = parse(record, field.hash)
  if (level === 0) return void (await follow(record, `message/${hash}`))
  const children = [2 * index, 2 * index + 1].map((child) => mmrNode(record, level - 1, child))
  const joined = keccak256(concat(await Promise.all(children)))
  demand(hash === joined, record, 'is not the hash of its children')
}

/** A list's length and each of its entries need the entry before. */
async function checkUpdate(record: Subject, list: string, entry: string): Promise<void> {
  if (entry !== 'length') parse(record, listedUpdateRecord)
  const position = entry === 'length' ? parse(record, field.uint64) : BigInt(entry)
  if (position > 0n) await follow(record, `${list}${position - 1n}`)
}
