import { type Client, hexToString, isAddressEqual, size } from 'viem'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { IsmpMessage } from '../types.ts'
import type { Dispatch } from '../version.ts'
import { signCall } from './client.ts'
import { messagesInBlock } from './messages.ts'

/** The protocol's fee is for at least this many bytes. */
export const minimumBytes = 32

/** What a chain with modules charges for a dispatch, in its coin. */
export async function quoteOnModuleChain(client: Client, dispatch: Dispatch): Promise<bigint> {
  const { perByteFee } = await toRuntimeCall(client)('ismp_queryFees')
  const payload =
    'body' in dispatch ? dispatch.body : 'keys' in dispatch ? dispatch.context : dispatch.response
  return dispatch.fee + perByteFee * BigInt(Math.max(minimumBytes, size(payload)))
}

export async function dispatchOnModuleChain(
  wallet: Wallet,
  dispatch: Dispatch,
): Promise<IsmpMessage | undefined> {
  if (!isAddressEqual(dispatch.payer, wallet.account.address))
    throw new InvalidArgumentError('payer', `on ${wallet.chain.name} it is always the sender`)
  const args = { ...dispatch, dest: 'dest' in dispatch ? hexToString(dispatch.dest) : undefined }
  const { blockNumber } = await inTurn(wallet, () => signCall(wallet, 'dispatch', args))
  return (await messagesInBlock(wallet, blockNumber))[0]
}
