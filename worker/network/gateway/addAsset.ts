import { type Address, erc20Abi } from 'viem'
import { readContract } from 'viem/actions'
import type { Wallet } from '../../../sdk/actions/assertWalletChain.ts'
import { getContractAddress } from '../../../sdk/clients/chain.ts'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { gatewayName } from '../../../sdk/ismp/gateway/asset.ts'
import { findGatewayAsset } from '../../../sdk/ismp/gateway/getGatewayAsset.ts'
import { callModule } from '../../../sdk/ismp/moduleChain/callModule.ts'
import { type AdminSeat, sendAsAdmin } from '../ismp/consensusLinks.ts'
import { encodeAddAsset } from './deployment.ts'

type Gateways = {
  home: AdminSeat
  /** The other EVM chains. */
  others: readonly AdminSeat[]
  /** The admin's wallet on each chain with the gateway module. */
  moduleChains: readonly Wallet[]
}

/** Makes an ERC-20 an asset of every gateway. Resolves with its symbol. */
export async function addAsset(
  token: Address,
  { home, others, moduleChains }: Gateways,
): Promise<string> {
  const contract = { address: token, abi: erc20Abi }
  const [symbol, name, decimals] = await Promise.all([
    readContract(home.client, { ...contract, functionName: 'symbol' }),
    readContract(home.client, { ...contract, functionName: 'name' }),
    readContract(home.client, { ...contract, functionName: 'decimals' }),
  ]).catch(() => {
    throw new InvalidArgumentError('token', 'expected an ERC-20 with a name, a symbol and decimals')
  })
  if (await findGatewayAsset(home.client, symbol))
    throw new InvalidArgumentError(
      'token',
      `the gateway has an asset ${JSON.stringify(symbol)} already`,
    )

  for (const seat of [home, ...others]) {
    const data = encodeAddAsset({ symbol, name, decimals }, seat === home ? token : undefined)
    await sendAsAdmin(seat, data, getContractAddress(seat.client.chain, gatewayName))
  }
  for (const wallet of moduleChains)
    await callModule(wallet, {
      module: gatewayName,
      call: 'addForeignAsset',
      args: { symbol, decimals },
    })
  return symbol
}
