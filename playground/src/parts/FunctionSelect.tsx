import type { ReactNode } from 'react'
import type { AbiFunction } from 'viem'
import { formatAbiItem } from 'viem/utils'
import { Select } from '../ui/fields.tsx'

type FunctionSelectProps = {
  options: readonly AbiFunction[]
  value: AbiFunction
  onChange: (item: AbiFunction) => void
}

export function FunctionSelect(props: FunctionSelectProps): ReactNode {
  return <Select label="Function" nameOf={(item) => formatAbiItem(item)} {...props} />
}
