import { keccak256, toHex, zeroHash } from 'viem'
import { expect, test } from 'vitest'
import { mmrOf } from '../../e2e/ismp/proofs.ts'
import vectors from '../../sdk/ismp/vectors/ismp.json' with { type: 'json' }
import { mmrRoot, proveLeaves } from './mmr.ts'

const { roots, multiproofs } = vectors.mmr
const size = Math.max(...[...roots, ...multiproofs].map(({ leafCount }) => leafCount))
// One range serves every vector, which shows that past sizes stay provable.
const nodes = await mmrOf(
  Array.from({ length: size }, (_, index) => keccak256(toHex(index, { size: 32 }))),
)

test.each(roots)('root of $leafCount leaves', async ({ leafCount, root }) => {
  expect(await mmrRoot(nodes, leafCount)).toBe(root)
})

test.each(multiproofs)(
  'multiproof %# in $leafCount leaves',
  async ({ leafCount, leaves, multiproof }) => {
    expect(
      await proveLeaves(
        nodes,
        leafCount,
        leaves.map(({ index }) => index),
      ),
    ).toEqual({
      multiproof,
      kIndices: leaves.map(({ kIndex }) => kIndex),
    })
  },
)

test('an empty range has a zero root, and only real leaves in order are proven', async () => {
  expect(await mmrRoot(nodes, 0)).toBe(zeroHash)
  for (const indices of [[], [5], [2, 1], [1, 1]])
    await expect(proveLeaves(nodes, 5, indices)).rejects.toThrow(RangeError)
})
