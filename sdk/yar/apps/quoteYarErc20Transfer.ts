import type { Address, Client } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../clients/chain.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { quoteYarTx, type YarQuote } from '../actions/quoteYarTx.ts'
import { toAccountAddress, toAddress, toUint } from '../arguments.ts'
import { isUpstreamApp } from '../upstreamApps.ts'
import { toDestination } from './appCall.ts'
import type { BridgeYarErc20Parameters } from './bridgeYarErc20.ts'
import { quoteUpstreamTransfer } from './transfer.ts'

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
  const token = toAddress('token', parameters.token)
  const amount = toUint('amount', parameters.amount)
  const owner = toAccountAddress(client, 'owner', parameters.owner)
  const destination = toDestination(client, {
    ...parameters,
    recipient: parameters.recipient ?? owner,
  })
  const bridge = getContractAddress(client.chain, 'yarErc20Bridge')
  if (await isUpstreamApp(client, bridge))
    return quoteUpstreamTransfer(
      client,
      owner,
      { bridge, token, assets: { amount }, destination },
      parameters,
    )

  const yarTx = await readContract(client, {
    account: owner,
    address: bridge,
    abi: yarErc20BridgeAbi,
    functionName: 'previewTransfer',
    args: [token, amount, ...destination],
  })
  return quoteYarTx(client, { yarTx, clients: parameters.clients })
}
