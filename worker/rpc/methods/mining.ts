import * as v from 'valibot'
import { toQuantity } from '../../chain/bytes.ts'
import { longestIntervalSeconds, type SettingsRecord } from '../../chain/format.ts'
import type { RpcContext } from '../context.ts'
import { method, type RpcMethods } from '../handler.ts'
import {
  address,
  fee,
  fields,
  flag,
  gasLimit,
  index,
  maybe,
  seconds,
  uint64,
  word,
} from '../schemas.ts'

const intervalSeconds = v.pipe(
  v.union([v.pipe(v.number(), v.minValue(0)), index], 'expected a number of seconds'),
  v.maxValue(longestIntervalSeconds, `expected at most ${longestIntervalSeconds} seconds`),
)

const mineFields = fields({ timestamp: maybe(seconds), blocks: maybe(uint64) })
const mineTimestamp = v.pipe(
  seconds,
  v.transform((timestamp) => ({ timestamp, blocks: 1n })),
)
const mineOptions = v.optional(
  v.lazy((input) => (typeof input === 'object' ? mineFields : mineTimestamp)),
  {},
)

/** Ganache gives milliseconds, and anvil takes a time past the year 33658 for them. */
const secondsOrMilliseconds = v.pipe(
  seconds,
  v.transform((time) => (time > 10n ** 12n ? time / 1000n : time)),
)

/** When blocks are mined, and what goes in their headers. Time is the whole network's. */
export function miningMethods({ chain, clock }: RpcContext): RpcMethods {
  const set = (values: SettingsRecord): Promise<void> => chain.configure(() => values)

  return {
    anvil_mine: method(
      { blocks: v.optional(uint64, 1), interval: v.optional(seconds, 0) },
      ({ blocks, interval }) => chain.mine(blocks, interval),
    ),
    evm_mine: method({ options: mineOptions }, async ({ options }) => {
      await chain.mine(options.blocks, 0n, options.timestamp)
      return toQuantity(0)
    }),
    anvil_getAutomine: method({}, () => chain.mining === 'auto'),
    anvil_setAutomine: method({ enabled: flag }, ({ enabled }) =>
      // Turning automine off does not stop mining at an interval.
      chain.configure(() => {
        if (enabled) return { mining: 'auto' }
        return chain.mining === 'auto' ? { mining: 'manual' } : {}
      }),
    ),
    anvil_getIntervalMining: method({}, () =>
      typeof chain.mining === 'number' ? chain.mining : null,
    ),
    anvil_setIntervalMining: method({ seconds: intervalSeconds }, ({ seconds }) =>
      set({ mining: seconds || 'manual' }),
    ),
    // Ganache's pair. It runs one thread, whatever it is asked for.
    miner_start: method({ threads: v.optional(index) }, () =>
      set({ mining: undefined }).then(() => true),
    ),
    miner_stop: method({}, () => set({ mining: 'manual' }).then(() => true)),

    anvil_increaseTime: method({ seconds }, async ({ seconds }) => {
      await clock.advance(seconds)
      return Number(clock.offset)
    }),
    anvil_setTime: method({ timestamp: secondsOrMilliseconds }, async ({ timestamp }) => {
      const skipped = timestamp - clock.now()
      await clock.set(timestamp)
      return Math.max(0, Number(skipped))
    }),
    anvil_setNextBlockTimestamp: method({ timestamp: seconds }, ({ timestamp }) =>
      chain.setNextTimestamp(timestamp),
    ),
    anvil_setBlockTimestampInterval: method({ seconds }, ({ seconds }) =>
      set({ timestampInterval: seconds }),
    ),
    anvil_removeBlockTimestampInterval: method({}, async () => {
      const wasSet = chain.settings.timestampInterval !== undefined
      await set({ timestampInterval: undefined })
      return wasSet
    }),

    anvil_setBlockGasLimit: method({ gasLimit }, async ({ gasLimit }) => {
      await set({ gasLimit })
      return true
    }),
    anvil_setCoinbase: method({ address }, ({ address }) => set({ coinbase: address })),
    anvil_setMinGasPrice: method({ gasPrice: fee }, ({ gasPrice }) =>
      set({ minGasPrice: gasPrice }),
    ),
    anvil_setNextBlockBaseFeePerGas: method({ baseFee: fee }, ({ baseFee }) =>
      chain.setNext({ baseFee }),
    ),
    anvil_setNextBlockPrevRandao: method({ prevRandao: word }, (next) => chain.setNext(next)),
    anvil_setLoggingEnabled: method({ enabled: flag }, ({ enabled }) => set({ silent: !enabled })),
  }
}
