// What the protocols' own contracts mean by values whose ABI type says only `bytes` or `uint256`.
import { type Address, getAddress } from 'viem'
import type { Unit } from '../lib/amount.ts'
import { type Datum, decodeFields, type Field } from '../lib/datum.ts'
import { tryDecoding } from '../lib/decode.ts'
import { assetLayouts } from './bridge.ts'
import { alpha, feeToken, yar } from './devnet.ts'
import { type Place, placeOf } from './places.ts'

function fieldOf(fields: Field[], wanted: string): Datum | undefined {
  return fields.find(({ name }) => name === wanted)?.datum
}

function withUnit(field: Field, unit: Unit | undefined): Field {
  return field.datum.kind === 'integer' ? { ...field, datum: { ...field.datum, unit } } : field
}

const { ismpHost, yarRequest } = alpha.contracts

/** Whose arguments or results some fields are. `token` is its unit, if they count it. */
type Owner = {
  place: Place
  contract?: Address | null | undefined
  /** The function, event or error. */
  item: string
  token?: Unit | undefined
}

/** The names under which a system contract counts some token, and that token. */
function unitsOf(address: Address | undefined, { place, item }: Owner): [RegExp?, Unit?] {
  if (address === ismpHost.address) return [/^(fee|newFee)$/, feeToken]
  if (address === yar.contracts.yarHub.address)
    return [/^(amount|feeTokenAmount|feeTokensToLock|usedFees)$/, yar.nativeCurrency]
  const isDeposit = address === yarRequest.address && /^deposit/i.test(item)
  return isDeposit ? [/^amount$/, place.chain?.nativeCurrency] : []
}

export function explain(fields: Field[], owner: Owner): Field[] {
  if (fields.map(({ name }) => name).join() === yarTxFields) return explainYarTx(fields)
  const { contract, token } = owner
  const address = contract ? getAddress(contract) : undefined
  const [names, unit] = unitsOf(address, owner)
  return fields.map((field) => {
    const { name, datum } = field
    if (datum.kind === 'struct')
      return {
        name,
        datum: { ...datum, fields: explain(datum.fields, { ...owner, token: undefined }) },
      }
    if (address && name === 'assets') return { name, datum: explainAssets(datum, address) }
    return withUnit(field, names?.test(name) ? unit : token)
  })
}

const yarTxFields = 'initialChainId,sender,payer,targetChainId,target,value,data,_nonce'

function explainYarTx(fields: Field[]): Field[] {
  const [source, , , target, to] = fields.map(({ datum }) => datum)
  if (source?.kind !== 'integer' || target?.kind !== 'integer' || to?.kind !== 'address')
    return fields
  return fields.map((field) => {
    const { name, datum } = field
    const chainId = name === 'sender' || name === 'payer' ? source.value : target.value
    if (name === 'value') return withUnit(field, placeOf(chainId).chain?.nativeCurrency)
    if (datum.kind !== 'bytes') return { ...field, chainId }
    return { name, chainId, datum: { kind: 'calldata', value: datum.value, to: to.value } }
  })
}

function explainAssets(assets: Datum, bridge: Address): Datum {
  const layout = assetLayouts.get(bridge)
  if (!layout || assets.kind !== 'bytes') return assets
  const [token, ...rest] = tryDecoding(() => decodeFields(layout, assets.value)) ?? []
  if (token?.datum.kind !== 'struct') return assets

  const { fields } = token.datum
  const [home, symbol, decimals] = ['homeChainId', 'symbol', 'decimals'].map((name) =>
    fieldOf(fields, name),
  )
  if (home?.kind !== 'integer' || symbol?.kind !== 'string' || decimals?.kind !== 'integer')
    return assets
  const unit = { symbol: symbol.value, decimals: Number(decimals.value) }
  return {
    kind: 'struct',
    fields: [
      { ...token, chainId: home.value },
      ...rest.map((field) => (field.name === 'amount' ? withUnit(field, unit) : field)),
    ],
  }
}
