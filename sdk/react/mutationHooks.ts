import { type UseMutationOptions, type UseMutationResult, useMutation } from '@tanstack/react-query'
import type { Client } from 'viem'
import { type Config, useConfig } from 'wagmi'
import { getConnection, getConnectorClient, switchChain } from 'wagmi/actions'
import {
  type ActionMutationOptions,
  type ActionVariables,
  actionMutationOptions,
  sendYarTxMutationOptions,
  type WalletSource,
  type WriteAction,
} from '../query/mutations.ts'
import { clientsOf } from './useClients.ts'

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

async function walletOn(config: Config, chainId: number | undefined): Promise<Client> {
  if (chainId !== undefined && chainId !== getConnection(config).chainId)
    await switchChain(config, { chainId })
  // Another send may have switched again. The action itself refuses a wallet that is elsewhere.
  return getConnectorClient(config, { chainId, assertChainId: false })
}

/** Runs any write action with the connected wallet, which first switches to `chainId` if need be. */
export function useAction<data, parameters extends object>(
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
