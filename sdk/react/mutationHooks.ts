import {
  type MutateOptions,
  type UseMutationOptions,
  type UseMutationResult,
  useMutation,
} from '@tanstack/react-query'
import type { Abi } from 'viem'
import { useConfig } from 'wagmi'
import {
  type ActionMutationOptions,
  type ActionVariables,
  actionMutationOptions,
  dispatchGetMutationOptions,
  dispatchPostMutationOptions,
  sendYarTxMutationOptions,
  type WalletSource,
  type WriteAction,
} from '../query/mutations.ts'
import {
  type WriteYarContractParameters,
  writeYarContract,
} from '../yar/actions/writeYarContract.ts'
import type { WriteFunctionArgs, WriteFunctionName } from '../yar/contractCall.ts'
import type { YarMessage } from '../yar/message.ts'
import { clientsOf } from './useClients.ts'
import { walletOn } from './walletOn.ts'

export type MutationParameter<data, parameters> = {
  /** TanStack Query's options, such as `onSuccess`. */
  mutation?:
    | Omit<UseMutationOptions<data, Error, ActionVariables<parameters>>, 'mutationFn'>
    | undefined
}

export type UseActionReturnType<data, parameters> = UseMutationResult<
  data,
  Error,
  ActionVariables<parameters>
>

type OptionsFor<data, parameters> = (
  wallet: WalletSource,
) => ActionMutationOptions<data, parameters>

function useWalletMutation<data, parameters>(
  optionsFor: OptionsFor<data, parameters>,
  { mutation }: MutationParameter<data, parameters> = {},
): UseActionReturnType<data, parameters> {
  const config = useConfig()
  const { mutationFn, ...options } = optionsFor((chainId) => walletOn(config, chainId))
  return useMutation({
    ...options,
    ...mutation,
    mutationFn: (variables) => mutationFn({ clients: clientsOf(config), ...variables }),
  })
}

/** Runs any write action with the connected wallet, which first switches to `chainId` if need be. */
export function useAction<data, parameters extends object | undefined>(
  action: WriteAction<data, parameters>,
  options?: MutationParameter<data, parameters>,
): UseActionReturnType<data, parameters> {
  return useWalletMutation((wallet) => actionMutationOptions(wallet, action), options)
}

type HookOf<options> =
  options extends OptionsFor<infer data, infer parameters>
    ? (options?: MutationParameter<data, parameters>) => UseActionReturnType<data, parameters>
    : never

/** Sends a YarTX. Give `data` to `useMessageStatus` to follow it. */
export const useSendYarTx: HookOf<typeof sendYarTxMutationOptions> = (options) =>
  useWalletMutation(sendYarTxMutationOptions, options)

/** Sends a POST request. Give `data` to `useMessageStatus` to follow it. */
export const useDispatchPost: HookOf<typeof dispatchPostMutationOptions> = (options) =>
  useWalletMutation(dispatchPostMutationOptions, options)

/** Sends a GET request. Give `data` to `useMessageStatus` to follow it. */
export const useDispatchGet: HookOf<typeof dispatchGetMutationOptions> = (options) =>
  useWalletMutation(dispatchGetMutationOptions, options)

type WriteContract<result> = <
  const abi extends Abi | readonly unknown[],
  functionName extends WriteFunctionName<abi>,
  const args extends WriteFunctionArgs<abi, functionName>,
>(
  variables: ActionVariables<WriteYarContractParameters<abi, functionName, args>>,
  options?: MutateOptions<YarMessage, Error, ActionVariables<WriteYarContractParameters>>,
) => result

/** `Omit` alone would merge the result's states, so that `isSuccess` no longer narrowed `data`. */
type WithTypedCalls<result> = result extends unknown
  ? Omit<result, 'mutate' | 'mutateAsync'> & {
      mutate: WriteContract<void>
      mutateAsync: WriteContract<Promise<YarMessage>>
    }
  : never

export type UseWriteYarContractReturnType = WithTypedCalls<
  UseActionReturnType<YarMessage, WriteYarContractParameters>
>

/** Calls a contract on another chain. `functionName` and `args` are inferred from `abi`. */
export function useWriteYarContract(
  options?: MutationParameter<YarMessage, WriteYarContractParameters>,
): UseWriteYarContractReturnType {
  const result = useAction<YarMessage, WriteYarContractParameters>(writeYarContract, options)
  return result as UseWriteYarContractReturnType
}
