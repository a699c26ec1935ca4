import { type Address, type Client, zeroAddress } from 'viem'
import { ensureAllowance } from '../../actions/ensureAllowance.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { toAddress, toUint } from '../arguments.ts'
import type { YarMessage } from '../message.ts'
import { type TransferParameters, toDestination } from './appCall.ts'
import { sendTransfer } from './transfer.ts'

export type BridgeYarErc20Parameters = TransferParameters & {
  /** The token's address on the wallet's chain. The zero address is that chain's coin. */
  token: Address
  amount: bigint
}

/** Moves tokens or coin to another chain, approving the bridge first if it has to. */
export async function bridgeYarErc20(
  client: Client,
  parameters: BridgeYarErc20Parameters,
): Promise<YarMessage> {
  const token = toAddress('token', parameters.token)
  const amount = toUint('amount', parameters.amount)
  const address = getContractAddress(client.chain, 'yarErc20Bridge')
  const destination = toDestination(client, parameters)
  const transfer = { bridge: address, token, assets: { amount }, destination }
  const args = [token, amount, ...destination]
  const call = { abi: yarErc20BridgeAbi, functionName: 'transferTo', args }
  if (token === zeroAddress)
    return sendTransfer(client, transfer, { ...call, value: amount }, parameters)

  return sendTransfer(client, transfer, call, parameters, async (wallet, isBurned) => {
    if (!isBurned) await ensureAllowance(wallet, { token, spender: address, amount })
  })
}
