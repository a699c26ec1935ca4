import { type Client, hexToString, isAddressEqual, size } from 'viem'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { IsmpQuote } from '../quote.ts'
import type { IsmpMessage } from '../types.ts'
import type { Dispatch } from '../version.ts'
import { signCall } from './client.ts'
import { messagesInBlock } from './messages.ts'

/** The protocol's fee is for at least this many bytes. */
export const minimumBytes = 32

/** What a chain with modules charges for a dispatch. Its coin is its fee token. */
export async function quote(client: Client, dispatch: Dispatch): Promise<IsmpQuote> {
  const { perByteFee } = await toRuntimeCall(client)('ismp_queryFees')
  const payload =
    'body' in dispatch ? dispatch.body : 'keys' in dispatch ? dispatch.context : dispatch.response
  const protocol = perByteFee * BigInt(Math.max(minimumBytes, size(payload)))
  const fees = { protocol, relayer: dispatch.fee, total: protocol + dispatch.fee }
  return { inFeeToken: fees, inSourceCoin: fees }
}

export async function dispatch(wallet: Wallet, terms: Dispatch): Promise<IsmpMessage | undefined> {
  if (!isAddressEqual(terms.payer, wallet.account.address))
    throw new InvalidArgumentError('payer', `on ${wallet.chain.name} it is always the sender`)
  const args = { ...terms, dest: 'dest' in terms ? hexToString(terms.dest) : undefined }
  const { blockNumber } = await inTurn(wallet, () => signCall(wallet, 'dispatch', args))
  return (await messagesInBlock(wallet, blockNumber))[0]
}
