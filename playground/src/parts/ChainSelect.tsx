import type { DevnetChain } from 'crossyard/devnet'
import type { ReactNode } from 'react'
import { chains } from '../network/devnet.ts'
import { Select } from '../ui/fields.tsx'

type ChainSelectProps = {
  label?: string
  value: DevnetChain
  onChange: (chain: DevnetChain) => void
  options?: readonly DevnetChain[]
}

export function ChainSelect({
  label = 'Chain',
  options = chains,
  ...rest
}: ChainSelectProps): ReactNode {
  return <Select label={label} options={options} nameOf={({ name }) => name} {...rest} />
}
