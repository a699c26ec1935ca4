import { createPublicClient, custom, http, zeroAddress } from 'viem'
import { mainnet } from 'viem/chains'
import { expect, onTestFinished, test } from 'vitest'
import { failure } from '../../e2e/support/hostedNode/faults.ts'
import { faults, startHostedNode } from '../../e2e/support/hostedNode.ts'
import { MissingClientError, NodeBehindError } from '../errors/network.ts'
import { isPassingFault } from './isPassingFault.ts'

async function isPassingOver(transport) {
  return isPassingFault(
    await createPublicClient({ transport })
      .call({ to: zeroAddress })
      .catch((error) => error),
  )
}

test.each([
  ...['rateLimit', 'html504', 'internalError', 'headerNotFound'].map((name) => [
    name,
    true,
    faults[name],
  ]),
  ['pruned state', false, faults.missingTrieNode],
  ['a method that is not allowed', false, failure(-32601, 'method not allowed', 403)],
  ['a revert', false, failure(3, 'execution reverted: try again')],
])('%s passes: %s', async (_, expected, fault) => {
  const node = await startHostedNode({}, { choose: () => fault })
  onTestFinished(node.stop)
  expect(await isPassingOver(http(node.url, { retryCount: 0 }))).toBe(expected)
})

test.each([
  [new NodeBehindError(mainnet, 'a log'), true],
  [new MissingClientError('the hub'), false],
])('our own errors say it themselves: %#', async (error, expected) => {
  const request = () => Promise.reject(error)
  expect(await isPassingOver(custom({ request }, { retryCount: 0 }))).toBe(expected)
})
