import { type Address, erc20Abi, parseUnits } from 'viem'
import { chains, devnet, walletOf } from './devnet.ts'
import { heldBy, unitOf } from './funds.ts'

/** The last account gives, so that the first ones keep their tokens. */
const donor = devnet.accounts[9]

/** Sends coin and every token that the Send forms offer. The devnet's own faucet lacks two of those. */
export async function pour(address: Address): Promise<string> {
  await devnet.faucet(address)
  for (const chain of chains)
    for (const contract of [chain.contracts.yarFeeToken, chain.contracts.yardToken]) {
      if (!contract) continue
      const token = contract.address
      const share = parseUnits('10000', (await unitOf(chain, token)).decimals)
      if ((await heldBy(donor.address, { chain, token })) < share) continue
      const transfer = { address: token, abi: erc20Abi, functionName: 'transfer' } as const
      await walletOf(donor, chain).writeContract({ ...transfer, args: [address, share] })
    }
  return 'The faucet sent coin and tokens on every chain.'
}
