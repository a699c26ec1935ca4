import { type Hash, type Hex, toHex, zeroHash } from 'viem'
import type { BlockTarget } from '../../../sdk/ismp/hubSchema.ts'
import { encodeEvmHeader, withEvmStateRoot } from '../../hub/consensus/evmHeader.ts'
import { decodeHeader, encodeHeader } from '../../hub/header.ts'
import type { IsmpRuntime } from '../../hub/runtime.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'

/** A chain as its validators see it. */
export type HeaderSource = {
  finalHeight(): Promise<bigint>
  header(height: bigint): Promise<Hex>
  /**
   * The latest final height, if it is above `above` and meets `target`. It makes the empty blocks that
   * this takes where it may, but does not run the chain ahead to reach a height.
   */
  reach(above: bigint, target: BlockTarget): Promise<bigint | undefined>
  withStateRoot(header: Hex, stateRoot: Hash): Hex
}

export function evmHeaderSource(endpoint: ChainEndpoint, now: () => bigint): HeaderSource {
  const { client, chain } = endpoint
  const isLateEnough = async (blockNumber: bigint, time: bigint): Promise<boolean> =>
    time === 0n || (await client.getBlock({ blockNumber })).timestamp >= time

  return {
    finalHeight: async () => (await endpoint.heights()).final,

    async header(height) {
      const block = await client.request({
        method: 'eth_getBlockByNumber',
        params: [toHex(height), false],
      })
      if (!block) throw new Error(`${chain.name} has no block ${height}.`)
      if (block.stateRoot === zeroHash)
        throw new Error(
          `Block ${height} of ${chain.name} has no state root, as on a forked anvil, so nothing in it can be proven.`,
        )
      return encodeEvmHeader(block)
    },

    async reach(above, { minHeight = 0n, minTimestamp = 0n }) {
      const { head, final } = await endpoint.heights()
      if (above > head || minHeight > head) return undefined
      let wanted = minHeight > above ? minHeight : above + 1n
      if (!(await isLateEnough(final, minTimestamp))) {
        const hasBlock = await isLateEnough(head, minTimestamp)
        if (!hasBlock && now() < minTimestamp) return undefined
        wanted = hasBlock && wanted <= head ? head : head + 1n
      }
      if (final >= wanted) return final
      await endpoint.finalize(wanted)
      const reached = (await endpoint.heights()).final
      return reached >= wanted && (await isLateEnough(reached, minTimestamp)) ? reached : undefined
    },

    withStateRoot: withEvmStateRoot,
  }
}

export function runtimeHeaderSource(runtime: IsmpRuntime): HeaderSource {
  return {
    finalHeight: async () => runtime.head.header.height,

    async header(height) {
      const block = await runtime.block(height)
      if (!block) throw new Error(`${runtime.config.stateMachine} has no block ${height}.`)
      return encodeHeader(block.header)
    },

    async reach(above, { minHeight = 0n, minTimestamp = 0n }) {
      const { height, timestamp } = runtime.head.header
      if (above > height || minHeight > height || runtime.now() < minTimestamp) return undefined
      if (height > above && timestamp >= minTimestamp) return height
      return (await runtime.execute({ name: 'empty' }, async () => {})).blockNumber
    },

    withStateRoot: (header, stateRoot) => encodeHeader({ ...decodeHeader(header), stateRoot }),
  }
}
