import { pad, toEventSelector } from 'viem'
import type { Log } from '../../chain/blocks/receipt.ts'
import { toWord } from '../../chain/bytes.ts'
import type { Frame } from '../../chain/evm/execution.ts'

/** ERC-7528: coin that moves shows as a token's `Transfer` from this address. */
const coinAddress = '0xeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee'

export function logsWithTransfers({ type, from, to, value, error, calls, logs }: Frame): Log[] {
  if (error) return []
  const found: Log[] = []
  if (to && value && type !== 'DELEGATECALL') {
    const topics = [toEventSelector('Transfer(address,address,uint256)'), pad(from), pad(to)]
    found.push({ address: coinAddress, topics, data: toWord(value) })
  }
  const steps = [
    ...logs.map(({ position, ...log }) => ({ position, logs: [log] })),
    ...calls.map((call, position) => ({ position, logs: logsWithTransfers(call) })),
  ]
  return found.concat(steps.sort((a, b) => a.position - b.position).flatMap((step) => step.logs))
}
