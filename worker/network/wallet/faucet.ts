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
const tokenAbi = [...erc20Abi, ...parseAbi(['function mint(address to, uint256 amount)'])] as const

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
        for (const id of chainId === undefined ? runtime.nodes.keys() : [chainId])
          await pay(runtime, id, address, value)
      }),
    )
  }
}

/** Ordinary transactions from the admin. */
async function pay(runtime: Runtime, chainId: number, to: Address, value: bigint): Promise<void> {
  const node = runtime.nodes.get(chainId)
  if (!node) throw new UnknownChainError(chainId, [...runtime.nodes.keys()])
  const transport = custom({ request: (request) => node.rpc(request) }, { retryCount: 0 })
  const admin = createClient({ account: systemAccount('admin'), transport })
  await sendTransaction(admin, { chain: null, to, value })

  async function give(address: Address, functionName: 'mint' | 'transfer'): Promise<void> {
    const token = { address, abi: tokenAbi }
    const decimals = await readContract(admin, { ...token, functionName: 'decimals' })
    const args = [to, parseUnits(wholeTokens, decimals)] as const
    await writeContract(admin, { ...token, chain: null, functionName, args })
  }
  const { key, contracts } = node.config
  await give(contracts.feeToken, 'mint')
  if (Object.hasOwn(runtime.config.yar.feeTokens, key))
    await give(contracts.yarFeeToken, 'transfer')
}
