import { yar } from '../../network/devnet.ts'
import { ismpHub, type Place, placeOf, places } from '../../network/places.ts'
import { chainPoint, ismpHubPoint, type Point, yarHubPoint } from './geometry.ts'

export const yarHub = placeOf(yar.id)

export const spokes: Place[] = places.filter((place) => place !== yarHub && place !== ismpHub)

/** A chain that does not exist is nowhere, so messages for it stay at their hub. */
export function pointOf(place: Place): Point | undefined {
  if (place === yarHub) return yarHubPoint
  if (place === ismpHub) return ismpHubPoint
  return spokes.includes(place) ? chainPoint(spokes.indexOf(place), spokes.length) : undefined
}
