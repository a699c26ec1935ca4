import type { ReactNode } from 'react'
import { formatUnits } from 'viem'
import type { Unit } from '../lib/amount.ts'
import { formatAmount } from '../lib/format.ts'

export function Amount({ value, unit }: { value: bigint; unit: Unit }): ReactNode {
  return (
    <span className="amount" title={`${formatUnits(value, unit.decimals)} ${unit.symbol}`}>
      {formatAmount(value, unit.decimals)} <small>{unit.symbol}</small>
    </span>
  )
}
