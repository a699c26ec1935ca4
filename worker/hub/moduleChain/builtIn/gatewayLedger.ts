// The gateway module's assets. The chain's coin is at home here; the others are minted into storage.
import { type Address, concat, type Hash, type Hex, hexToString, stringToHex, toHex } from 'viem'
import { type GatewayAsset, toAssetId } from '../../../../sdk/ismp/gateway/asset.ts'
import { toModuleId } from '../../../../sdk/ismp/moduleChain/keys.ts'
import type { ModuleContext } from '../../config.ts'

export type AssetRecord = Pick<GatewayAsset, 'symbol' | 'decimals' | 'isHome'>

/** Holds the locked coin, apart from what the module has for fees. */
const vault = toModuleId('tokenGateway.vault')

const assetKey = (id: Hash): Hex => concat(['0x00', id])
const supplyKey = (id: Hash): Hex => concat(['0x01', id])
const balanceKey = (id: Hash, owner: Address): Hex => concat(['0x02', id, owner])

export class GatewayLedger {
  readonly #context: ModuleContext

  constructor(context: ModuleContext) {
    this.#context = context
  }

  async add(asset: AssetRecord): Promise<void> {
    const id = toAssetId(asset.symbol)
    if (await this.#find(id)) throw new Error(`The gateway has an asset ${asset.symbol} already.`)
    await this.#context.storage.set(assetKey(id), stringToHex(JSON.stringify(asset)))
  }

  async describe(id: Hash): Promise<GatewayAsset | undefined> {
    const asset = await this.#find(id)
    if (!asset) return undefined
    const bridged = await (asset.isHome
      ? this.#context.balances.get(vault)
      : this.#read(supplyKey(id)))
    return { ...asset, bridged }
  }

  async balanceOf(id: Hash, owner: Address): Promise<bigint> {
    const { isHome } = await this.#get(id)
    return isHome ? this.#context.balances.get(owner) : this.#read(balanceKey(id, owner))
  }

  /** Locks or burns. */
  async take(id: Hash, from: Address, amount: bigint): Promise<void> {
    const { isHome, symbol } = await this.#get(id)
    const balance = await this.balanceOf(id, from)
    if (balance < amount)
      throw new Error(`${from} has ${balance} of ${symbol}, and cannot send ${amount}.`)
    await (isHome
      ? this.#context.balances.transfer(from, vault, amount)
      : this.#mint(id, from, -amount))
  }

  /** Releases or mints. */
  async give(id: Hash, to: Address, amount: bigint): Promise<void> {
    const { isHome } = await this.#get(id)
    await (isHome ? this.#context.balances.transfer(vault, to, amount) : this.#mint(id, to, amount))
  }

  async #mint(id: Hash, owner: Address, change: bigint): Promise<void> {
    for (const key of [supplyKey(id), balanceKey(id, owner)])
      await this.#context.storage.set(key, toHex((await this.#read(key)) + change, { size: 32 }))
  }

  async #read(key: Hex): Promise<bigint> {
    return BigInt((await this.#context.storage.get(key)) ?? 0)
  }

  async #find(id: Hash): Promise<AssetRecord | undefined> {
    const record = await this.#context.storage.get(assetKey(id))
    return record && JSON.parse(hexToString(record))
  }

  async #get(id: Hash): Promise<AssetRecord> {
    const asset = await this.#find(id)
    if (!asset) throw new Error(`The gateway has no asset with the id ${id}.`)
    return asset
  }
}
