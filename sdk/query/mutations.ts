import type { Client } from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'
import { dispatchGet } from '../ismp/actions/dispatchGet.ts'
import { dispatchPost } from '../ismp/actions/dispatchPost.ts'
import { sendYarTx } from '../yar/actions/sendYarTx.ts'
import { crossyardQueryKey, fetchPolicy } from './networkQuery.ts'

/** A wallet client, or a function that finds the one for a chain when a send begins. */
export type WalletSource = Client | ((chainId: number | undefined) => Client | Promise<Client>)

/** An action's parameters, and the chain to send on. */
export type ActionVariables<parameters> = parameters & {
  /** By default, the chain that the wallet is on. */
  chainId?: number | undefined
}

export type ActionMutationOptions<data, parameters> = typeof fetchPolicy & {
  mutationKey: readonly string[]
  mutationFn: (variables: ActionVariables<parameters>) => Promise<data>
}

export type WriteAction<data, parameters> = (
  client: Client,
  parameters: parameters,
) => Promise<data>

/** Options for any action that sends from a wallet. It works offline, and never sends twice. */
export function actionMutationOptions<data, parameters extends object | undefined>(
  wallet: WalletSource,
  action: WriteAction<data, parameters>,
  name: string = action.name,
): ActionMutationOptions<data, parameters> {
  return {
    mutationKey: [...crossyardQueryKey, name],
    async mutationFn({ chainId, ...parameters }) {
      const client = typeof wallet === 'function' ? await wallet(chainId) : wallet
      if (chainId !== undefined && client.chain?.id !== chainId)
        throw new InvalidArgumentError('chainId', `the wallet is on chain ${client.chain?.id}`)
      return action(client, parameters as parameters)
    },
    ...fetchPolicy,
  }
}

type OptionsOf<action> =
  action extends WriteAction<infer data, infer parameters>
    ? (wallet: WalletSource) => ActionMutationOptions<data, parameters>
    : never

/** Sends a YarTX, and resolves with its message. */
export const sendYarTxMutationOptions: OptionsOf<typeof sendYarTx> = (wallet) =>
  actionMutationOptions(wallet, sendYarTx, 'sendYarTx')

/** Sends a POST request, and resolves with its message. */
export const dispatchPostMutationOptions: OptionsOf<typeof dispatchPost> = (wallet) =>
  actionMutationOptions(wallet, dispatchPost, 'dispatchPost')

/** Sends a GET request, and resolves with its message. */
export const dispatchGetMutationOptions: OptionsOf<typeof dispatchGet> = (wallet) =>
  actionMutationOptions(wallet, dispatchGet, 'dispatchGet')
