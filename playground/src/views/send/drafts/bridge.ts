import {
  bridgeYarErc20,
  decodeRevert,
  feeTokenAbi,
  quoteYarAppCall,
  quoteYarTx,
  type YarQuote,
  yarErc20BridgeAbi,
} from 'crossyard'
import {
  type Address,
  decodeFunctionResult,
  encodeFunctionData,
  erc20Abi,
  multicall3Abi,
  zeroAddress,
} from 'viem'
import type { Unit } from '../../../lib/amount.ts'
import { amountLiteral, literal } from '../../../lib/snippet.ts'
import { devnet } from '../../../network/devnet.ts'
import { chainLiteral, type Draft, type Ends, sendStatement } from './draft.ts'
import { itemize } from './yar.ts'

export type Token = Unit & { address: Address }

export type Bridging = Ends & { token: Token; amount: bigint; recipient: Address }

export function bridgeDraft(bridging: Bridging): Draft {
  const { from, to, token, amount, recipient } = bridging
  return {
    from,
    quote: async (sender) => itemize(await quoteBridging(bridging, sender), from),
    send: (wallet) =>
      bridgeYarErc20(wallet, { targetChain: to, token: token.address, amount, recipient }),
    code: sendStatement('bridgeYarErc20', {
      targetChain: chainLiteral(to),
      token: literal(token.address),
      amount: amountLiteral(amount, token),
      recipient: literal(recipient),
    }),
  }
}

async function quoteBridging(bridging: Bridging, account: Address): Promise<YarQuote> {
  const { from, to, token, amount, recipient } = bridging
  const client = devnet.client(from.id)
  const { yarErc20Bridge: bridge, multicall3 } = from.contracts
  const transfer = {
    abi: yarErc20BridgeAbi,
    functionName: 'transferTo',
    args: [token.address, amount, BigInt(to.id), recipient],
  } as const
  if (token.address === zeroAddress)
    return quoteYarAppCall(client, { ...transfer, ...bridge, account, value: amount })

  // The quote comes before the approval. Lent Multicall3's code, the account simulates both calls.
  const approve = {
    abi: erc20Abi,
    functionName: 'approve',
    args: [bridge.address, amount],
  } as const
  const calls = [
    {
      target: token.address,
      allowFailure: false,
      value: 0n,
      callData: encodeFunctionData(approve),
    },
    {
      target: bridge.address,
      allowFailure: true,
      value: 0n,
      callData: encodeFunctionData(transfer),
    },
  ]
  const { result } = await client.simulateContract({
    address: account,
    abi: multicall3Abi,
    functionName: 'aggregate3Value',
    args: [calls],
    stateOverride: [{ address: account, code: await client.getCode(multicall3) }],
  })
  const { success, returnData: data = '0x' } = result[1] ?? {}
  if (!success) throw new Error(`The token refuses: ${decodeRevert(data, feeTokenAbi).description}`)
  return quoteYarTx(client, { yarTx: decodeFunctionResult({ ...transfer, data }) })
}
