import { yarErc20BridgeAbi } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { type Address, type Chain, erc20Abi, getAbiItem, getAddress, zeroAddress } from 'viem'
import type { Unit } from '../lib/amount.ts'
import { chains, devnet, para } from './devnet.ts'
import { heldBy, unitOf } from './funds.ts'
import { assets, balanceOf } from './gateway.ts'

/** A token, or a chain's coin, which has the zero address. */
export type Token = Unit & {
  address: Address
  /** Set if it is the YAR bridge's stand-in for a token of another chain. */
  original?: { chain: Chain; address: Address } | undefined
}

export type Holding = Token & { balance: bigint }

/** The coin that `owner` holds on a chain, then the network's own tokens, then every other. */
export async function readHoldings(chain: Chain, owner: Address): Promise<Holding[]> {
  const coin = { ...chain.nativeCurrency, address: zeroAddress }
  const tokens = chain === para ? readAssets(owner) : readTokens(chain as DevnetChain, owner)
  return [{ ...coin, balance: await heldBy(owner, { chain }) }, ...(await tokens)]
}

async function readAssets(owner: Address): Promise<Holding[]> {
  const foreign = assets.filter(({ home }) => home !== para)
  const reads = foreign.map(async (asset) => ({
    ...asset,
    address: zeroAddress,
    balance: await balanceOf(asset, para, owner),
  }))
  return (await Promise.all(reads)).filter(({ balance }) => balance > 0n)
}

async function readTokens(chain: DevnetChain, owner: Address): Promise<Holding[]> {
  const { feeToken, yarFeeToken, yardToken } = chain.contracts
  // What the genesis gave left no log.
  const given = [feeToken, yarFeeToken, yardToken].flatMap((token) => token?.address ?? [])
  const event = getAbiItem({ abi: erc20Abi, name: 'Transfer' })
  const logs = await devnet.client(chain.id).getLogs({ event, args: { to: owner }, fromBlock: 0n })
  const addresses = new Set([...given, ...logs.map(({ address }) => getAddress(address))])
  // Any contract can emit a Transfer without being a token.
  const reads = await Promise.allSettled([...addresses].map((one) => readToken(chain, one, owner)))
  return reads
    .flatMap((read) => (read.status === 'fulfilled' ? read.value : []))
    .filter(({ address, balance }) => balance > 0n || given.includes(address))
}

async function readToken(chain: DevnetChain, address: Address, owner: Address): Promise<Holding> {
  const bridge = { ...chain.contracts.yarErc20Bridge, abi: yarErc20BridgeAbi }
  const [unit, balance, [homeId, homeAddress]] = await Promise.all([
    unitOf(chain, address),
    heldBy(owner, { chain, token: address }),
    devnet.client(chain.id).readContract({ ...bridge, functionName: 'origins', args: [address] }),
  ])
  const home = chains.find(({ id }) => id === Number(homeId))
  return { ...unit, address, balance, original: home && { chain: home, address: homeAddress } }
}
