import {
  type Address,
  createClient,
  custom,
  erc20Abi,
  isAddress,
  parseAbi,
  parseEther,
  parseUnits,
} from 'viem'
import { readContract, sendTransaction, writeContract } from 'viem/actions'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import { systemAccount } from '../accounts.ts'
import { UnknownChainError } from '../errors.ts'
import type { Network } from '../network.ts'
import type { Runtime } from '../runtime.ts'

export type FaucetOptions = {
  /** By default, every chain. */
  chainId?: number | undefined
  /** Native coin, in wei. Default 10,000 coins, at most a million. */
  value?: bigint | undefined
}

export type Faucet = (address: Address, options?: FaucetOptions) => Promise<void>

const defaultValue = parseEther('10000')
const largestValue = parseEther('1000000')
const wholeTokens = '10000'
const mintAbi = parseAbi(['function mint(address to, uint256 amount)'])

/** Every connection has its own controls, but all of them spend the admin's nonces. */
const queues = new WeakMap<Network, SerialQueue>()

export function createFaucet(network: Network): Faucet {
  const queue = queues.get(network) ?? new SerialQueue()
  queues.set(network, queue)

  return async (address, { chainId, value = defaultValue } = {}) => {
    if (!isAddress(address))
      throw new InvalidArgumentError('address', 'expected an address with a valid checksum')
    if (typeof value !== 'bigint' || value < 0n || value > largestValue)
      throw new InvalidArgumentError('value', `expected a bigint from 0 to ${largestValue}`)
    await queue.run(() =>
      network.use(async (runtime) => {
        for (const id of chainId === undefined ? chainIdsOf(runtime) : [chainId])
          await pay(runtime, id, address, value)
      }),
    )
  }
}

function chainIdsOf({ nodes, protocols }: Runtime): number[] {
  return [...nodes.keys(), ...protocols.ismp.moduleChains.keys()]
}

/** Ordinary transactions from the admin. */
async function pay(runtime: Runtime, chainId: number, to: Address, value: bigint): Promise<void> {
  const { controls, moduleChains } = runtime.protocols.ismp
  if (moduleChains.has(chainId)) {
    await controls.callAsAdmin({ chainId, call: 'transfer', args: { to, amount: value } })
    return
  }
  const node = runtime.nodes.get(chainId)
  if (!node) throw new UnknownChainError(chainId, chainIdsOf(runtime))
  const transport = custom({ request: (request) => node.rpc(request) }, { retryCount: 0 })
  const admin = createClient({ account: systemAccount('admin'), transport })
  await sendTransaction(admin, { chain: null, to, value })

  async function shareOf(address: Address): Promise<bigint> {
    const decimals = await readContract(admin, { address, abi: erc20Abi, functionName: 'decimals' })
    return parseUnits(wholeTokens, decimals)
  }
  const { feeToken, yarFeeToken } = node.config.contracts
  const mint = { address: feeToken, abi: mintAbi, functionName: 'mint', chain: null } as const
  await writeContract(admin, { ...mint, args: [to, await shareOf(feeToken)] })
  if (!Object.hasOwn(runtime.config.yar.feeTokens, node.config.key)) return

  // Its supply is fixed. Running out must not stop wallets from connecting.
  const token = { address: yarFeeToken, abi: erc20Abi, chain: null }
  const share = await shareOf(yarFeeToken)
  const holder = [admin.account.address] as const
  const stock = await readContract(admin, { ...token, functionName: 'balanceOf', args: holder })
  if (stock >= share)
    await writeContract(admin, { ...token, functionName: 'transfer', args: [to, share] })
}
