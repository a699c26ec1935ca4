import { useNetworkQuery } from 'crossyard/react'
import type { Address, Chain } from 'viem'
import type { Unit } from '../lib/amount.ts'
import { unitOf } from './funds.ts'
import type { Place } from './places.ts'

/** The functions, events and errors of a token whose integers are all amounts. */
const countsTokens =
  /^(transfer|transferFrom|approve|allowance|balanceOf|totalSupply|mint|burn|Transfer|Approval|ERC20Insufficient\w+)$/

/** The unit of an ABI item's integers, if `address` is an ERC-20 token. */
export function useTokenUnit(
  { chain }: Place,
  address: Address | null | undefined,
  itemName = '',
): Unit | undefined {
  const enabled = !!chain && !!address && countsTokens.test(itemName)
  const { data } = useNetworkQuery({
    name: 'tokenUnit',
    inputs: [chain?.id, address],
    read: () => unitOf(chain as Chain, address as Address),
    query: { enabled },
  })
  return enabled ? data : undefined
}
