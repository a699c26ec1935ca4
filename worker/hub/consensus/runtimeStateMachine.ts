import { bytesToHex, type Hex, hexToBytes, keccak256 } from 'viem'
import { digestOf, runtimeSentKey } from '../../../sdk/ismp/moduleChain/keys.ts'
import type { IsmpVersion } from '../../../sdk/ismp/version.ts'
import { createProofReader } from '../../trie/proof.ts'
import { decodeHeader } from '../header.ts'
import type { ProvenState, StateMachineClient } from './client.ts'

function createReader({ stateRoot, nodes }: ProvenState): (key: Hex) => Promise<Hex> {
  const read = createProofReader(nodes.map((node) => hexToBytes(node)))
  return async (key) =>
    bytesToHex((await read(hexToBytes(stateRoot), hexToBytes(key))) ?? new Uint8Array())
}

/** Reads the headers and proofs of another chain of this runtime. A GET key is a key of its trie. */
export function createRuntimeStateMachine(version: IsmpVersion): StateMachineClient {
  return {
    decodeHeader: (header) => ({ ...decodeHeader(header), blockHash: keccak256(header) }),

    async verifyMembership(state, packets) {
      const read = createReader(state)
      for (const packet of packets)
        if ((await read(runtimeSentKey(version, packet))) !== digestOf(packet))
          throw new Error(`the chain has not sent ${version.commitment(packet)} with these fields`)
    },

    async verifyNonDelivery(state, packets) {
      const read = createReader(state)
      for (const packet of packets)
        if ((await read(version.hubReceiptKey(packet))) !== '0x')
          throw new Error(`the chain has received ${version.commitment(packet)}`)
    },

    readState: (state, keys) => Promise.all(keys.map(createReader(state))),
  }
}
