import type { Hash } from 'viem'
import { emptyRootHash } from '../../chain/blocks/header.ts'
import { StorageError } from '../../store/errors.ts'
import { damagedRecord, parseRecord, type RecordSchema } from '../../store/records.ts'
import type { Store } from '../../store/store.ts'
import { decodeNode, type Link } from '../../trie/node.ts'
import { hexDigits } from '../../utils/hex.ts'
import { keccak256 } from '../../utils/keccak.ts'

/** One record of a part of the network. `key` is a key of `store`, the part's own. */
export type Subject = { store: Store; key: string; bytes: Uint8Array }

/**
 * Checks the records whose keys match, and gets the pattern's groups. A rule looks only at a record
 * and at those that it names, so a pass over all records covers every chain of references.
 */
export type Rule = readonly [key: RegExp, check: (record: Subject, ...groups: string[]) => unknown]

export async function applyRules(rules: readonly Rule[], record: Subject): Promise<void> {
  for (const [pattern, check] of rules) {
    const match = pattern.exec(record.key)
    if (!match) continue
    try {
      await check(record, ...match.slice(1))
      return
    } catch (cause) {
      if (cause instanceof StorageError) throw cause
      throw damagedRecord(record.store, record.key, 'is unreadable', cause)
    }
  }
}

export function parse<record>(
  { store, key, bytes }: Subject,
  schema: RecordSchema<record>,
): record {
  return parseRecord(store, key, bytes, schema)
}

export function shaped(schema: RecordSchema<unknown>): Rule[1] {
  return (record) => parse(record, schema)
}

/** `problem` ends the sentence "the record KEY …". */
export function demand(holds: unknown, { store, key }: Subject, problem: string): asserts holds {
  if (!holds) throw damagedRecord(store, key, problem)
}

/** Another record of the same part, which must exist. */
export async function follow({ store }: Pick<Subject, 'store'>, key: string): Promise<Subject> {
  const bytes = await store.get(key)
  if (!bytes) throw damagedRecord(store, key, 'is missing')
  return { store, key, bytes }
}

export function checkHash(record: Subject, digits: string): void {
  demand(hexDigits(keccak256(record.bytes)) === digits, record, 'does not have its hash')
}

export async function followRoot(record: Subject, root: Hash): Promise<void> {
  if (root !== emptyRootHash) await follow(record, `node/${root.slice(2)}`)
}

export function trieNodeRule(checkValue?: (record: Subject, value: Uint8Array) => unknown): Rule {
  async function visit(record: Subject, link: Link | undefined): Promise<void> {
    if (link instanceof Uint8Array) await follow(record, `node/${hexDigits(link)}`)
    else if (link?.kind === 'leaf') await checkValue?.(record, link.value)
    else if (link?.kind === 'extension') await visit(record, link.child)
    else for (const child of link?.children ?? []) if (child) await visit(record, child)
  }
  return [
    /^node\/(.*)$/,
    (record, digits) => {
      checkHash(record, digits)
      return visit(record, decodeNode(record.bytes))
    },
  ]
}
