import {
  bytesToHex,
  concat,
  hexToBytes,
  keccak256,
  maxUint64,
  parseEventLogs,
  parseUnits,
  stringToHex,
  toHex,
  zeroHash,
} from 'viem'
import { beforeEach, expect } from 'vitest'
import { decodeRevert, findRevertData } from '../../sdk/actions/decodeRevert.ts'
import { validatorSetClientAbi } from '../../sdk/contracts/generated/ismp.ts'
import { ismpHostAbi, ismpHostV2Abi } from '../../sdk/index.ts'
import { ismpVersions } from '../../sdk/ismp/version.ts'
import { encodeFinalityProof, headerDigest } from '../../worker/hub/consensus/votes.ts'
import { encodeHeader } from '../../worker/hub/header.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { validatorKeys } from '../../worker/network/ismp/roles.ts'
import { mmrRoot, proveLeaves } from '../../worker/trie/mmr.ts'
import { Trie } from '../../worker/trie/trie.ts'
import { shareNetwork, wireId } from './fixture.ts'
import { mmrOf } from './proofs.ts'

export const stateMachine = 'KUSAMA-4009'
export const keys = validatorKeys(stateMachine, systemAccount)
export const at = (height) => ({ stateMachineId: 4009n, height })
export const vote = (members, hash) => Promise.all(members.map((member) => member.sign({ hash })))

/** A network whose hub the tests play, with the validators' own keys. */
export function playHub(version) {
  const net = shareNetwork({ ismp: { version } })
  const { commitment, hubReceiptKey, handlerAbi, feeDecimals } = ismpVersions[version]
  const hostAbi = version === 1 ? ismpHostAbi : ismpHostV2Abi
  const errors = [...handlerAbi, ...hostAbi, ...validatorSetClientAbi]
  let nextHeight = 2n

  beforeEach(() => net.devnet.relayers.pause())

  const handler = () => net.alpha.chain.contracts.ismpHandler.address

  async function sign(fields = {}, { setId = 0n, members = keys(setId).slice(0, 3) } = {}) {
    const roots = {
      parentHash: zeroHash,
      overlayRoot: zeroHash,
      stateRoot: zeroHash,
      callHash: zeroHash,
    }
    const header = encodeHeader({ height: nextHeight++, timestamp: 1n, ...roots, ...fields })
    return {
      header,
      signatures: await vote(members, headerDigest({ stateMachine, setId }, header)),
    }
  }

  /** The name of the error with which `call` reverts, or `ok`. */
  const outcome = (call) =>
    call.then(
      () => 'ok',
      (error) => {
        const { errorName, description } = decodeRevert(findRevertData(error) ?? '0x', errors)
        return errorName === 'Error' ? description : (errorName ?? error.message)
      },
    )
  const request = (functionName, ...args) => ({
    address: handler(),
    abi: handlerAbi,
    functionName,
    args: functionName === 'batchCall' ? args : [net.alpha.host.address, ...args],
  })
  const attempt = (...call) => outcome(net.alpha.client.simulateContract(request(...call)))
  const update = (signed, handovers = []) => [
    'handleConsensus',
    encodeFinalityProof({ handovers, signed }),
  ]

  /** Sends a call, and resolves with the names of the host's events. */
  async function send(...call) {
    const hash = await net.alpha.client.writeContract({ ...request(...call), gas: 10_000_000n })
    const { logs, status } = await net.alpha.client.getTransactionReceipt({ hash })
    expect(status).toBe('success')
    return parseEventLogs({ abi: hostAbi, logs }).map(({ eventName }) => eventName)
  }

  /** Finalizes a hub block whose MMR holds `packets` among others, and makes their delivery. */
  async function deliveryOf(packets) {
    const filler = (count) => Array.from({ length: count }, (_, index) => keccak256(toHex(index)))
    const leaves = [...filler(5), ...packets.map(commitment), ...filler(6)]
    const nodes = await mmrOf(leaves)
    const height = nextHeight
    await send(...update(await sign({ overlayRoot: await mmrRoot(nodes, leaves.length) })))
    const { multiproof, kIndices } = await proveLeaves(
      nodes,
      leaves.length,
      packets.map((_, index) => 5 + index),
    )
    const items = packets.map((packet, index) => ({
      request: packet.request,
      response: packet,
      index: BigInt(5 + index),
      kIndex: BigInt(kIndices[index]),
    }))
    return {
      proof: { height: at(height), multiproof, leafCount: BigInt(leaves.length) },
      requests: items,
      responses: items,
    }
  }

  /** Finalizes a hub block with receipts for `received` and others, and makes the timeout of `packets`. */
  async function timeoutOf(packets, { timestamp = maxUint64 - 1n, received = [] } = {}) {
    const others = Array.from({ length: 40 }, (_, index) =>
      concat([
        stringToHex(index % 2 ? 'RequestReceipts' : 'ResponseReceipts'),
        keccak256(toHex(index)),
      ]),
    )
    let trie = Trie.empty()
    for (const key of [...others, ...received.map(hubReceiptKey)])
      trie = await trie.put(hexToBytes(key), new Uint8Array(20).fill(1))
    const height = nextHeight
    await send(...update(await sign({ stateRoot: bytesToHex(trie.root()), timestamp })))
    const proofs = await Promise.all(
      packets.map((packet) => trie.prove(hexToBytes(hubReceiptKey(packet)))),
    )
    return {
      timeouts: packets.map((packet) => (packet.kind === 'postResponse' ? packet : packet.request)),
      height: at(height),
      proof: [...new Set(proofs.flat().map((node) => bytesToHex(node)))],
    }
  }

  let nextNonce = 0n
  function incoming(fields = {}) {
    const { alpha, beta } = net
    const route = {
      source: wireId(beta),
      dest: wireId(alpha),
      from: beta.probe.address,
      to: alpha.probe.address,
    }
    return {
      kind: 'postRequest',
      request: { ...route, nonce: nextNonce++, timeoutTimestamp: 0n, body: '0xaabb', ...fields },
    }
  }

  /** Deliverable packets of each kind, for the probe on alpha. */
  const deliveries = {
    handlePostRequests: async () => incoming(),
    async handlePostResponses() {
      const { request } = await net.alpha.post(net.beta)
      return { kind: 'postResponse', request, response: '0x03', timeoutTimestamp: 0n }
    },
    async handleGetResponses() {
      const { request } = await net.alpha.get(net.beta, { timeout: 1n })
      return { kind: 'getResponse', request, values: [{ key: request.keys[0], value: '0x05' }] }
    },
  }

  const terms = { timeout: 100n, fee: parseUnits('1', feeDecimals) }
  const timeouts = {
    handlePostRequestTimeouts: () => net.alpha.post(net.beta, terms),
    handleGetRequestTimeouts: () => net.alpha.get(net.beta, terms),
    async handlePostResponseTimeouts() {
      const packet = incoming()
      await send('handlePostRequests', await deliveryOf([packet]))
      return net.alpha.respond(packet, terms)
    },
  }

  return {
    net,
    errors,
    commitment,
    sign,
    outcome,
    request,
    attempt,
    update,
    send,
    deliveryOf,
    timeoutOf,
    incoming,
    deliveries,
    timeouts,
    terms,
  }
}
