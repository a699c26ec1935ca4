// The MMR's root does not bind its leaf count, and a relayer names the count. Whatever it names, a proof
// is a chain of hashes from the leaf to the root, so what it proves is one of the range's own nodes, or
// else half of a leaf's preimage. The handlers are the only verifiers: chains with modules use the trie.

import { concat, keccak256, size, toHex, zeroAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import { claimIsmpTimeout } from '../../sdk/index.ts'
import { encodeStruct } from '../../sdk/ismp/defineVersion.ts'
import { takeHubStep } from '../../sdk/ismp/relay/hubSteps.ts'
import { NetworkView } from '../../sdk/ismp/relay/view.ts'
import { ismpVersions } from '../../sdk/ismp/version.ts'
import { decodeHeader } from '../../worker/hub/header.ts'
import { mmrRoot, proveLeaves } from '../../worker/trie/mmr.ts'
import { shareNetwork } from '../moduleChains/fixture.ts'
import { post } from './playedChains.ts'
import { at, playHub } from './playedHub.ts'
import { mmrOf } from './proofs.ts'

const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) =>
        orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
      )

describe.each([1, 2])('the handler of version %i', (version) => {
  const { net, commitment, attempt, send, sign, update, incoming } = playHub(version)

  async function finalize(leaves) {
    const nodes = await mmrOf(leaves)
    const signed = await sign({ overlayRoot: await mmrRoot(nodes, leaves.length) })
    await send(...update(signed))
    return { nodes, height: at(decodeHeader(signed.header).height) }
  }

  function delivery({ request }, height, { leafCount, index, multiproof }) {
    const kIndex = index % (1n << BigInt((index ^ leafCount).toString(2).length - 1))
    return { proof: { height, multiproof, leafCount }, requests: [{ request, index, kIndex }] }
  }

  test('takes other counts for a true message, once, and none for a false one', async () => {
    const [packet, forged] = [incoming(), incoming()]
    const leaves = [0, 1, 2, 3, 4, 5, 6].map((index) => keccak256(toHex(index)))
    const { nodes, height } = await finalize(leaves.with(5, commitment(packet)))
    const path = (await proveLeaves(nodes, 7, [5])).multiproof
    const passing = []
    for (const leafCount of [1n, 2n, 3n, 5n, 6n, 7n, 8n, 13n])
      for (let index = 0n; index < leafCount; index++)
        for (const multiproof of orders(path)) {
          const claim = { leafCount, index, multiproof }
          const outcome = await attempt('handlePostRequests', delivery(packet, height, claim))
          if (outcome === 'ok') passing.push(claim)
        }
    expect(new Set(passing.map(({ leafCount }) => leafCount)).size).toBeGreaterThan(2)

    await send('handlePostRequests', delivery(packet, height, passing[0]))
    for (const claim of passing) {
      const outcomes = [packet, forged].map((one) =>
        attempt('handlePostRequests', delivery(one, height, claim)),
      )
      expect(await Promise.all(outcomes)).toEqual(['DuplicateMessage', 'InvalidProof'])
    }
    expect(await net.alpha.callbacks({ id: commitment(packet) })).toEqual(['onAccept'])
  })

  test('would take a false message under a leaf that hashes 64 bytes', async () => {
    const [forged, left] = [incoming(), keccak256('0x')]
    const { height } = await finalize([keccak256(concat([left, commitment(forged)]))])
    const claim = { leafCount: 2n, index: 1n, multiproof: [left] }
    expect(await attempt('handlePostRequests', delivery(forged, height, claim))).toBe('ok')
  })
})

test('no message of version 2 is as short as that', () => {
  const empty = post({ source: '0x', dest: '0x', from: '0x', to: '0x', body: '0x' })
  expect(size(encodeStruct(ismpVersions[2].handlerAbi, empty))).toBeGreaterThan(64)
})

describe('in version 1, where a POST to a parachain can be', () => {
  const net = shareNetwork({ moduleChains: { para: { type: 'parachain', id: 2000 } } })

  test('the hub appends no such leaf, and the status says why', async () => {
    const { devnet, hub, alpha, para } = net
    await devnet.relayers.pause()
    const send = (body) => alpha.post(para, { to: '0x', body, timeout: 100n })
    const [short, exact] = [await send(`0x${'ab'.repeat(7)}`), await send(`0x${'ab'.repeat(8)}`)]
    await devnet.relayers.resume()
    expect((await net.settled(exact)).waitingFor).toMatchObject({
      reason: 'undeliverable',
      description: expect.stringContaining('64 bytes'),
    })
    expect(await hub('ismp_queryMessage', short.id)).toBeDefined()

    const height = await hub('ismp_queryStateMachineLatestHeight', `EVM-${alpha.id}`)
    const step = { type: 'submit', chainId: alpha.id, height }
    await expect(
      takeHubStep(new NetworkView(devnet.clients), step, [exact], zeroAddress),
    ).rejects.toThrow(/^MalformedMessage: .* 64 bytes/)
    await devnet.increaseTime(100)
    await claimIsmpTimeout(alpha.client, { message: exact })
  })
})
