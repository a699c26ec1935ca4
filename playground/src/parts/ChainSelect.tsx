import type { ReactNode } from 'react'
import type { Chain } from 'viem'
import { Select } from '../ui/fields.tsx'

type ChainSelectProps<chain> = {
  label?: string
  options: readonly chain[]
  value: chain
  onChange: (chain: chain) => void
}

export function ChainSelect<chain extends Chain>({
  label = 'Chain',
  ...rest
}: ChainSelectProps<chain>): ReactNode {
  return <Select label={label} nameOf={({ name }) => name} {...rest} />
}
