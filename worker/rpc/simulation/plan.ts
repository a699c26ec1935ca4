import * as v from 'valibot'
import { max } from '../../../sdk/utils/bigints.ts'
import type { Header } from '../../chain/blocks/header.ts'
import { limits } from '../../chain/limits.ts'
import { checkStateSize } from '../../chain/state/edits.ts'
import { RpcError, simulationErrorCodes } from '../errors.ts'
import { simulatedBlockOverrides, stateOverrides } from '../overrides.ts'
import { fields, flag, list, maybe } from '../schemas.ts'
import { transactionRequest } from '../transactionRequest.ts'

const blockPlan = fields({
  blockOverrides: v.optional(simulatedBlockOverrides, {}),
  stateOverrides: maybe(stateOverrides),
  calls: v.optional(list(transactionRequest, limits.simulatedCalls), []),
})

export const simulationOptions = fields({
  blockStateCalls: list(blockPlan),
  traceTransfers: maybe(flag),
  validation: maybe(flag),
  returnFullTransactions: maybe(flag),
})

export type BlockPlan = v.InferOutput<typeof blockPlan>
export type SimulationOptions = v.InferOutput<typeof simulationOptions>

const secondsPerBlock = 12n

/**
 * Gives each block its number and time, and fills gaps in the numbers with empty blocks. If none
 * names a time, the first is no earlier than `now`.
 */
export function planBlocks(plans: readonly BlockPlan[], base: Header, now: bigint): BlockPlan[] {
  const { numberOutOfOrder, timeOutOfOrder, limitExceeded } = simulationErrorCodes
  const accounts = plans.flatMap(({ stateOverrides = {} }) => Object.values(stateOverrides))
  checkStateSize(accounts.map((account) => account?.state ?? account?.stateDiff))

  const isTimed = plans.some(({ blockOverrides }) => blockOverrides.time !== undefined)
  const planned: BlockPlan[] = []
  let number = base.number
  let time = isTimed ? base.timestamp : max(base.timestamp, now - secondsPerBlock)

  const add = (plan: BlockPlan): void => {
    const { time: next = time + secondsPerBlock } = plan.blockOverrides
    if (next <= time || next >= 2n ** 64n)
      throw new RpcError(timeOutOfOrder, `block timestamps must be in order: ${next} after ${time}`)
    time = next
    planned.push({ ...plan, blockOverrides: { ...plan.blockOverrides, number: ++number, time } })
  }

  for (const plan of plans) {
    const { number: next = number + 1n } = plan.blockOverrides
    if (next <= number)
      throw new RpcError(
        numberOutOfOrder,
        `block numbers must be in order: ${next} after ${number}`,
      )
    if (next - base.number > limits.simulatedBlocks)
      throw new RpcError(
        limitExceeded,
        `too many blocks: the limit is ${limits.simulatedBlocks}, with those that fill gaps`,
      )
    while (number + 1n < next) add({ blockOverrides: {}, calls: [] })
    add(plan)
  }
  return planned
}
