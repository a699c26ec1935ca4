import { createIsmpHubClient, type IsmpHubClient, type Message, toChainId } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { type Chain, hexToString } from 'viem'
import { devnet, hub, para } from './devnet.ts'

/** Anything that a message can name. `key` names it in addresses. */
export type Place = {
  key: string
  name: string
  tone: string
  /** Of an EVM chain. */
  chain?: DevnetChain
  /** Of the ISMP hub and the parachain, which run the ISMP runtime and no EVM. */
  runtime?: IsmpHubClient['hub']
}

export type EvmPlace = Place & Required<Pick<Place, 'chain'>>

export type RuntimePlace = Place & Required<Pick<Place, 'runtime'>>

export type KnownPlace = EvmPlace | RuntimePlace

export const evmPlaces: EvmPlace[] = Object.entries<DevnetChain>(devnet.chains).map(
  ([key, chain]) => ({ key, name: chain.name, tone: key, chain }),
)

export const ismpHub: RuntimePlace = { key: 'hub', name: 'ISMP hub', tone: 'ismp', runtime: hub }

export const parachain: RuntimePlace = {
  key: 'para',
  name: para.name,
  tone: 'para',
  runtime: createIsmpHubClient({ transport: devnet.transport(para.id) }).hub,
}

export const places: KnownPlace[] = [...evmPlaces, parachain, ismpHub]

const placesByChainId = new Map<number | undefined, Place>([
  ...evmPlaces.map((place) => [place.chain.id, place] as const),
  [para.id, parachain],
  [toChainId('KUSAMA-4009'), ismpHub],
])

/** By chain id or by state machine id. A message may name a chain that does not exist. */
export function placeOf(id: number | bigint | string): Place {
  const known = placesByChainId.get(typeof id === 'string' ? toChainId(id) : Number(id))
  return known ?? { key: '', name: typeof id === 'string' ? id : `Chain ${id}`, tone: 'neutral' }
}

export function chainOf(id: number): Chain {
  return devnet.client(id).chain
}

export type Route = { source: Place; hub: Place; target: Place }

export function routeOf(message: Message): Route {
  const source = placeOf(message.sourceChainId)
  if (message.protocol === 'yar')
    return {
      source,
      hub: placeOf(devnet.chains.yar.id),
      target: placeOf(message.yarTx.targetChainId),
    }
  const { kind, request } = message
  const target = placeOf(hexToString(kind === 'postResponse' ? request.source : request.dest))
  return { source, hub: ismpHub, target }
}

/** Where a message is delivered. The answer to a GET goes back to its source. */
export function receiverOf(message: Message): Place {
  const { source, target } = routeOf(message)
  return message.protocol === 'ismp' && message.kind === 'getRequest' ? source : target
}

export function isEvm(place: Place): place is EvmPlace {
  return place.chain !== undefined
}

export function isRuntime(place: Place): place is RuntimePlace {
  return place.runtime !== undefined
}

export async function heightOf(place: KnownPlace): Promise<bigint> {
  if (isEvm(place)) return devnet.client(place.chain.id).getBlockNumber({ cacheTime: 0 })
  return (await place.runtime('ismp_queryChain')).head.height
}
