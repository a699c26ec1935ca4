import { bytesToHex, fromRlp, type Hex, hexToBytes, pad } from 'viem'
import { locateEvmKey } from '../../../sdk/ismp/relay/hubSteps.ts'
import type { IsmpVersion } from '../../../sdk/ismp/version.ts'
import { createProofReader } from '../../trie/proof.ts'
import { keccak256 } from '../../utils/keccak.ts'
import type { ProvenState, StateMachineClient } from './client.ts'
import { decodeEvmHeader } from './evmHeader.ts'

/** In bytes. Some chains' accounts have more than Ethereum's four fields. */
const longestValue = 1024

/** Reads GET keys from EIP-1186 proofs. Values are RLP, as the tries hold them. */
function createReader({ stateRoot, nodes, host }: ProvenState): (key: Hex) => Promise<Hex> {
  if (!host) throw new Error('the chain was registered without its host')
  const read = createProofReader(nodes.map((node) => hexToBytes(node)))
  async function readHashed(root: Hex, key: Hex): Promise<Hex> {
    const value = (await read(hexToBytes(root), keccak256(hexToBytes(key)))) ?? new Uint8Array()
    if (value.length > longestValue) throw new Error('a value is neither an account nor a word')
    return bytesToHex(value)
  }

  return async (key) => {
    const { address, slot } = locateEvmKey(key, host)
    const account = await readHashed(stateRoot, address)
    if (!slot || account === '0x') return account
    const [, , storageRoot] = fromRlp(account) as [Hex, Hex, Hex, Hex]
    return readHashed(storageRoot, slot)
  }
}

export function createEvmStateMachine(version: IsmpVersion): StateMachineClient {
  return {
    decodeHeader: decodeEvmHeader,

    async verifyMembership(state, packets) {
      const read = createReader(state)
      for (const packet of packets) {
        if (packet.kind === 'getResponse') throw new Error('an EVM chain answers no GET requests')
        if ((await read(version.sentSlot(packet))) === '0x')
          throw new Error(`the source has not sent ${version.commitment(packet)}`)
        for (const { slot, value } of version.sentWords(packet)) {
          const word = await read(slot)
          if (word === '0x' || pad(fromRlp(word) as Hex) !== value)
            throw new Error(`the source sent ${version.commitment(packet)} with other fields`)
        }
      }
    },

    async verifyNonDelivery(state, packets) {
      const read = createReader(state)
      for (const packet of packets)
        if ((await read(version.receiptSlot(packet))) !== '0x')
          throw new Error(`the destination has received ${version.commitment(packet)}`)
    },

    async readFee(state, packet) {
      const word = await createReader(state)(version.feeSlot(packet))
      return word === '0x' ? 0n : BigInt(fromRlp(word) as Hex)
    },

    async readRelayer(state, packet) {
      const word = await createReader(state)(version.receiptSlot(packet))
      return word === '0x' ? undefined : pad(fromRlp(word) as Hex, { size: 20 })
    },

    readState: (state, keys) => Promise.all(keys.map(createReader(state))),
  }
}
