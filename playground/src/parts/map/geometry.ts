/** In percent of the map's width and height. */
export type Point = { x: number; y: number }

export const yarHubPoint: Point = { x: 50, y: 12 }
export const ismpHubPoint: Point = { x: 50, y: 88 }

/** The chains stand in a row between the two hubs. */
export function chainPoint(index: number, count: number): Point {
  return { x: ((index + 0.5) / count) * 100, y: 50 }
}

/** A track leaves and arrives vertically, like a railway switch. */
export function trackPath(from: Point, to: Point): string {
  const middle = (from.y + to.y) / 2
  return `M${from.x} ${from.y}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${to.y}`
}

function pointOnTrack(from: Point, to: Point, t: number): Point {
  const rest = 1 - t
  const middle = (from.y + to.y) / 2
  return {
    x: from.x + (to.x - from.x) * t * t * (3 - 2 * t),
    y: rest ** 3 * from.y + 3 * rest * t * middle + t ** 3 * to.y,
  }
}

/** `progress` is 0 at the source, 1 at the hub and 2 at the destination. */
export function pointOnRoute(route: readonly [Point, Point, Point], progress: number): Point {
  const [source, hub, target] = route
  return progress <= 1
    ? pointOnTrack(source, hub, progress)
    : pointOnTrack(hub, target, progress - 1)
}
