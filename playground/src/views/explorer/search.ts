import { getMessage } from 'crossyard'
import { type Hash, isHash } from 'viem'
import { cleanText } from '../../lib/amount.ts'
import { InputError } from '../../lib/errors.ts'
import { attempt, parseAddress, parseInteger } from '../../lib/inputs.ts'
import { devnet } from '../../network/devnet.ts'
import {
  evmPlaces,
  heightOf,
  type Place,
  parachain,
  placeOf,
  places,
} from '../../network/places.ts'
import { orNull } from './orNull.ts'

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
  const { value: number } = attempt(() => parseInteger(text.replace(/^#/, '')))
  if (number === undefined || number >= 2n ** 64n)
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
  const onChains = evmPlaces.map(async (place) => {
    const client = devnet.client(place.chain.id)
    if (await orNull(client.getTransaction({ hash })))
      return hit('Transaction', place, `tx/${hash}`)
    const block = await orNull(client.getBlock({ blockHash: hash }))
    return block ? hit(`Block #${block.number}`, place, `block/${block.number}`) : []
  })
  const hits = (await Promise.all(onChains)).flat()
  const message = hits.length === 0 && (await orNull(getMessage(devnet.clients, { id: hash })))
  if (!message) return hits
  return [{ label: 'Message', place: placeOf(message.sourceChainId), href: `/messages/${hash}` }]
}
