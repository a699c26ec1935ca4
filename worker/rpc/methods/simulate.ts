import { environmentAt, requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import type { JsonObject } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { atBlock } from '../schemas.ts'
import { planBlocks, simulationOptions } from '../simulation/plan.ts'
import { Simulator } from '../simulation/simulator.ts'

/** `eth_simulateV1`, as ethereum/execution-apis has it. */
export function simulateMethods({ chain }: RpcContext): RpcMethods {
  return {
    eth_simulateV1: method(
      { options: simulationOptions, block: atBlock },
      async ({ options, block }) => {
        const isPending = block === 'pending'
        const parent = isPending ? await chain.pending.block() : await requireBlock(chain, block)
        const base = isPending
          ? await environmentAt(chain, block)
          : chain.history.archive.environment(parent.header, parent)
        const now = isPending || block === 'latest' ? chain.nextHeader().timestamp : 0n
        const simulator = new Simulator(chain, options, parent, base)
        const results: JsonObject[] = []
        for (const plan of planBlocks(options.blockStateCalls, parent.header, now))
          results.push(await simulator.runBlock(plan))
        return results
      },
    ),
  }
}
