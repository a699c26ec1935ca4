import { type Address, type Client, zeroAddress } from 'viem'
import { ensureAllowance } from '../../actions/ensureAllowance.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { yarErc20BridgeAbi } from '../abis.ts'
import { toAddress, toUint } from '../arguments.ts'
import type { YarMessage } from '../message.ts'
import { callOwnApp, isStandIn, type TransferParameters, toDestination } from './appCall.ts'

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
  const args = [token, amount, ...toDestination(client, parameters)]
  const call = { address, abi: yarErc20BridgeAbi, functionName: 'transferTo', args }
  if (token === zeroAddress) return callOwnApp(client, { ...call, value: amount }, parameters)

  return callOwnApp(client, call, parameters, async (wallet) => {
    if (!(await isStandIn(wallet, address, token)))
      await ensureAllowance(wallet, { token, spender: address, amount })
  })
}
