import type { Address, Client } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { quoteYarTx, type YarQuote } from '../actions/quoteYarTx.ts'
import { toAccountAddress, toAddress, toUint } from '../arguments.ts'
import { toDestination } from './appCall.ts'
import type { BridgeYarErc20Parameters } from './bridgeYarErc20.ts'

export type QuoteYarErc20TransferParameters = Pick<
  BridgeYarErc20Parameters,
  'token' | 'amount' | 'targetChain' | 'recipient' | 'clients'
> & {
  /** Who would send. Defaults to the client's account. */
  owner?: Address | undefined
}

/** Quotes the fee of `bridgeYarErc20`. It needs neither a balance nor an approval. */
export async function quoteYarErc20Transfer(
  client: Client,
  parameters: QuoteYarErc20TransferParameters,
): Promise<YarQuote> {
  const { token, amount, clients } = parameters
  const owner = toAccountAddress(client, 'owner', parameters.owner)
  const destination = toDestination(client, {
    ...parameters,
    recipient: parameters.recipient ?? owner,
  })
  const yarTx = await readContract(client, {
    account: owner,
    address: getContractAddress(client.chain, 'yarErc20Bridge'),
    abi: yarErc20BridgeAbi,
    functionName: 'previewTransfer',
    args: [toAddress('token', token), toUint('amount', amount), ...destination],
  })
  return quoteYarTx(client, { yarTx, clients })
}
