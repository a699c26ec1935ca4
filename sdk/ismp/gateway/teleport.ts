import {
  type Address,
  type Client,
  hexToString,
  isAddress,
  isAddressEqual,
  pad,
  zeroAddress,
} from 'viem'
import { readContract } from 'viem/actions'
import { assertWalletChain } from '../../actions/assertWalletChain.ts'
import { ensureAllowance } from '../../actions/ensureAllowance.ts'
import { inTurn } from '../../actions/inTurn.ts'
import { write } from '../../actions/write.ts'
import { getContractAddress } from '../../clients/chain.ts'
import { tokenGatewayAbi } from '../../contracts/generated/gateway.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { InsufficientTokenBalanceError } from '../../errors/token.ts'
import { checkUint } from '../arguments.ts'
import { hostOf } from '../host.ts'
import { messagesInLogs } from '../messages.ts'
import { callModule } from '../moduleChain/callModule.ts'
import { chargeFor } from '../payment.ts'
import type { IsmpMessage } from '../types.ts'
import { gatewayName, toAssetId } from './asset.ts'
import { buildTeleport, type TeleportRoute } from './buildTeleport.ts'
import { getGatewayBalance } from './getGatewayBalance.ts'

export type TeleportParameters = TeleportRoute & {
  amount: bigint
  /** Default: the sender. */
  to?: Address | undefined
}

export type TeleportReturnType = IsmpMessage<'postRequest'>

/** Sends an asset through the token gateway, from an EVM chain or from one with modules. */
export async function teleport(
  client: Client,
  parameters: TeleportParameters,
): Promise<TeleportReturnType> {
  const wallet = await assertWalletChain(client)
  const owner = wallet.account.address
  const { asset, to = owner } = parameters
  const amount = checkUint('amount', parameters.amount, 256)
  if (amount === 0n) throw new InvalidArgumentError('amount', 'expected more than 0')
  if (!isAddress(to) || to === zeroAddress)
    throw new InvalidArgumentError(
      'to',
      'expected an address other than zero, with a valid checksum',
    )
  const { post, token, isHome } = await buildTeleport(wallet, parameters)
  const { dest, timeout, fee } = post
  const transfer = { assetId: toAssetId(asset), amount, timeout }

  if (!token) {
    const args = { ...transfer, to, fee, dest: hexToString(dest) }
    const { messages } = await callModule(wallet, { module: gatewayName, call: 'teleport', args })
    return messages[0] as TeleportReturnType
  }

  const gateway = { address: getContractAddress(wallet.chain, gatewayName), abi: tokenGatewayAbi }
  const charge = await chargeFor(wallet, post)
  const feeToken = await readContract(wallet, { ...hostOf(wallet), functionName: 'feeToken' })

  return inTurn(wallet, async () => {
    const balance = await getGatewayBalance(wallet, { asset, address: owner })
    if (balance < amount) throw new InsufficientTokenBalanceError({ token, owner, balance, amount })
    const locked = isHome ? amount : 0n
    const isFeeToken = isAddressEqual(token, feeToken)
    const spender = gateway.address
    await ensureAllowance(wallet, {
      token: feeToken,
      spender,
      amount: isFeeToken ? charge + locked : charge,
    })
    await ensureAllowance(wallet, { token, spender, amount: locked })

    const fixed = { redeem: false, nativeCost: 0n, data: '0x' } as const
    const args = [{ ...transfer, ...fixed, to: pad(to), dest, relayerFee: fee }] as const
    const { logs } = await write(wallet, { ...gateway, functionName: 'teleport', args })
    return messagesInLogs(wallet, logs)[0] as TeleportReturnType
  })
}
