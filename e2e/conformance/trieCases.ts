import { type Hex, isHex, stringToBytes } from 'viem'
import { toBytes, toHex } from '../../worker/chain/bytes.ts'
import { verifyProof } from '../../worker/trie/proof.ts'
import { Trie } from '../../worker/trie/trie.ts'
import { keccak256 } from '../../worker/utils/keccak.ts'
import { type Case, expectEqual } from './fixture.ts'

export type TrieFixture = {
  in: [string, string | null][] | Record<string, string | null>
  root: Hex
}

function read(text: string): Uint8Array {
  return isHex(text) ? toBytes(text) : stringToBytes(text)
}

/** A secure trie hashes its keys. Only the file's name says that a fixture is for one. */
export function trieCase(name: string, fixture: TrieFixture, isSecure: boolean): Case {
  const run = async (): Promise<void> => {
    const keyOf = (key: string): Uint8Array => (isSecure ? keccak256(read(key)) : read(key))
    const steps = Array.isArray(fixture.in) ? fixture.in : Object.entries(fixture.in)
    let trie = Trie.empty()
    for (const [key, value] of steps)
      trie = await (value === null ? trie.delete(keyOf(key)) : trie.put(keyOf(key), read(value)))
    expectEqual('the root', toHex(trie.root()), fixture.root)

    for (const [key, value] of new Map(steps)) {
      const proven = await verifyProof(trie.root(), keyOf(key), await trie.prove(keyOf(key)))
      expectEqual(`the proof of ${key}`, toHex(proven ?? read('')), toHex(read(value ?? '')))
    }
  }
  return { name, run }
}
