import { type Message, toStateMachineId } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { hexToString } from 'viem'
import { devnet, hub } from './devnet.ts'

/** Anything that makes blocks: an EVM chain, or the ISMP hub. `key` names it in addresses. */
export type Place = { key: string; name: string; tone: string; chain?: DevnetChain }

export type EvmPlace = Required<Place>

export const evmPlaces: EvmPlace[] = Object.entries<DevnetChain>(devnet.chains).map(
  ([key, chain]) => ({ key, name: chain.name, tone: key, chain }),
)

export const ismpHub: Place = { key: 'hub', name: 'ISMP hub', tone: 'ismp' }

export const places: Place[] = [...evmPlaces, ismpHub]

/** By EVM chain id or by state machine id. A message may name a chain that does not exist. */
export function placeOf(id: number | bigint | string): Place {
  if (id === 'KUSAMA-4009') return ismpHub
  const known = evmPlaces.find(({ chain }) =>
    typeof id === 'string' ? toStateMachineId(chain.id) === id : chain.id === Number(id),
  )
  return known ?? { key: '', name: typeof id === 'string' ? id : `Chain ${id}`, tone: 'neutral' }
}

export function chainOf(id: number): DevnetChain {
  return devnet.client(id).chain as DevnetChain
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

export async function heightOf({ chain }: Place): Promise<bigint> {
  if (chain) return devnet.client(chain.id).getBlockNumber({ cacheTime: 0 })
  return (await hub('ismp_queryChain')).head.height
}
