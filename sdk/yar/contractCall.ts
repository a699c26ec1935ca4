import {
  type Abi,
  type ContractFunctionArgs,
  type ContractFunctionName,
  type ContractFunctionParameters,
  type EncodeFunctionDataParameters,
  encodeFunctionData,
  type Hex,
} from 'viem'

type Writable = 'nonpayable' | 'payable'

export type WriteFunctionName<abi extends Abi | readonly unknown[]> = ContractFunctionName<
  abi,
  Writable
>

export type WriteFunctionArgs<
  abi extends Abi | readonly unknown[],
  functionName extends WriteFunctionName<abi>,
> = ContractFunctionArgs<abi, Writable, functionName>

/** `address`, `abi`, `functionName` and `args`, inferred as in viem's `writeContract`. */
export type ContractCall<
  abi extends Abi | readonly unknown[] = Abi,
  functionName extends WriteFunctionName<abi> = WriteFunctionName<abi>,
  args extends WriteFunctionArgs<abi, functionName> = WriteFunctionArgs<abi, functionName>,
> = ContractFunctionParameters<abi, Writable, functionName, args>

export function encodeCall({ abi, functionName, args }: ContractCall): Hex {
  return encodeFunctionData({ abi, functionName, args } as EncodeFunctionDataParameters)
}
