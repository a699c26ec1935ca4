import type { Client, Hash } from 'viem'
import { getBalance } from 'viem/actions'
import { assertWalletChain } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { type ClientsParameter, resolveClients } from '../../clients/clients.ts'
import { yarHubAbi } from '../abis.ts'
import { toUint } from '../arguments.ts'
import { getHubClient, hubContract } from '../contracts.ts'
import { InsufficientYarDepositError, UnbackedYarHubError } from '../errors.ts'
import { readDeposit } from '../fees/funds.ts'
import { mined } from '../wallet.ts'

export type WithdrawYarParameters = ClientsParameter & {
  /** In YAR coin. Defaults to the whole deposit. */
  amount?: bigint | undefined
}

/** Takes a deposit out as YAR coin, and resolves once mined. The wallet must be on the YAR chain. */
export async function withdrawYar(
  client: Client,
  parameters: WithdrawYarParameters = {},
): Promise<Hash> {
  const asked = parameters.amount === undefined ? undefined : toUint('amount', parameters.amount)
  const hub = getHubClient(resolveClients(client, parameters))
  const wallet = await assertWalletChain(client, hub.chain)
  return inTurn(wallet, async () => {
    const deposit = await readDeposit(hub, wallet.account.address)
    const amount = asked ?? deposit
    if (amount > deposit)
      throw new InsufficientYarDepositError(wallet.account.address, deposit, amount)
    const { address } = hubContract(hub)
    const balance = await getBalance(hub, { address })
    if (amount > balance) throw new UnbackedYarHubError(balance, amount)
    return mined(wallet, {
      address,
      abi: yarHubAbi,
      functionName: 'withdraw',
      args: [amount],
    })
  })
}
