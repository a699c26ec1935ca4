import { getMessage } from 'crossyard'
import { type Hash, isHash } from 'viem'
import { cleanText } from '../../lib/amount.ts'
import { InputError } from '../../lib/errors.ts'
import { parseAddress } from '../../lib/inputs.ts'
import { devnet } from '../../network/devnet.ts'
import {
  type EvmPlace,
  evmPlaces,
  heightOf,
  isEvm,
  type Place,
  parachain,
  placeOf,
  places,
  type RuntimePlace,
} from '../../network/places.ts'
import { orNull } from './orNull.ts'
import { parseHeight } from './parseHeight.ts'
import { findSideBlock, findTransaction } from './transactions.ts'

export type Hit = { label: string; place: Place; href: string }

export async function search(query: string): Promise<Hit[]> {
  const text = cleanText(query)
  const digits = text.replace(/^0x/i, '')
  const hash = `0x${digits.toLowerCase()}`
  if (isHash(hash)) return findHash(hash)
  if (digits.length === 40) {
    const address = parseAddress(text)
    return [...evmPlaces, parachain].map((place) => hit('Account', place, `address/${address}`))
  }
  const number = parseHeight(text.replace(/^#/, ''))
  if (number === undefined)
    throw new InputError('Enter a hash of 64 hex digits, an address of 40, or a block number.')

  const blocks = places.map(async (place) =>
    number <= (await heightOf(place)) ? hit(`Block #${number}`, place, `block/${number}`) : [],
  )
  return (await Promise.all(blocks)).flat()
}

function hit(label: string, place: Place, path: string): Hit {
  return { label, place, href: `/explorer/${place.key}/${path}` }
}

async function findHash(hash: Hash): Promise<Hit[]> {
  const found = places.map((place) =>
    isEvm(place) ? findOnEvm(place, hash) : findOnRuntime(place, hash),
  )
  const hits = (await Promise.all(found)).filter((one) => one !== undefined)
  const message = hits.length === 0 && (await orNull(getMessage(devnet.clients, { id: hash })))
  if (!message) return hits
  return [{ label: 'Message', place: placeOf(message.sourceChainId), href: `/messages/${hash}` }]
}

async function findOnEvm(place: EvmPlace, hash: Hash): Promise<Hit | undefined> {
  if (await findTransaction(place, hash)) return hit('Transaction', place, `tx/${hash}`)
  const block =
    (await orNull(devnet.client(place.chain.id).getBlock({ blockHash: hash }))) ??
    (await findSideBlock(place, hash))
  return block ? hit(`Block #${block.number}`, place, `block/${block.number}/${hash}`) : undefined
}

async function findOnRuntime(place: RuntimePlace, hash: Hash): Promise<Hit | undefined> {
  const height = await place.runtime('ismp_queryHeightOf', hash)
  return height === undefined ? undefined : hit(`Block #${height}`, place, `block/${height}`)
}
