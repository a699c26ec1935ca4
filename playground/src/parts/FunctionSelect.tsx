import type { ReactNode } from 'react'
import type { AbiFunction } from 'viem'
import { titleOf } from '../lib/abiItem.ts'
import { Select } from '../ui/fields.tsx'

type FunctionSelectProps = {
  options: readonly AbiFunction[]
  value: AbiFunction
  onChange: (item: AbiFunction) => void
}

export function FunctionSelect(props: FunctionSelectProps): ReactNode {
  return <Select label="Function" nameOf={titleOf} {...props} />
}
