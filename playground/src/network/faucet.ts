import type { DevnetChain } from 'crossyard/devnet'
import { type Address, erc20Abi, parseUnits } from 'viem'
import { chains, devnet, walletOf } from './devnet.ts'
import { heldBy, type Need, unitOf } from './funds.ts'

/** The last account gives, so that the first ones keep their tokens. */
const donor = devnet.accounts[9]

/** The tokens that the Send forms offer and the devnet's own faucet lacks. */
function donatedOn({ contracts }: DevnetChain): Address[] {
  return [contracts.yarFeeToken, contracts.yardToken].flatMap((token) => token?.address ?? [])
}

export async function pour(address: Address): Promise<string> {
  await devnet.faucet(address)
  for (const chain of chains)
    for (const token of donatedOn(chain)) {
      const share = parseUnits('10000', (await unitOf(chain, token)).decimals)
      if ((await heldBy(donor.address, { chain, token })) < share) continue
      const transfer = { address: token, abi: erc20Abi, functionName: 'transfer' } as const
      await walletOf(donor, chain).writeContract({ ...transfer, args: [address, share] })
    }
  return 'The faucet sent coin and tokens on every chain.'
}

/** Whether `pour` gives any of what is needed. */
export function isPoured({ chain, token }: Need): boolean {
  const evm = chains.find(({ id }) => id === chain.id)
  const tokens = evm ? [evm.contracts.feeToken.address, ...donatedOn(evm)] : []
  return !token || tokens.some((one) => one === token)
}
