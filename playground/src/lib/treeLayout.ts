/** `column` is a block's height. A parent may be missing, as at the edge of a window. */
export type TreeNode = { id: string; parent: string | undefined; column: number; isMain: boolean }

export type Placed<node> = node & { lane: number }

/** The main chain gets lane 0, and each branch the first lane that is free where it forks. */
export function assignLanes<node extends TreeNode>(nodes: readonly node[]): Placed<node>[] {
  /** The last block of each side lane. */
  const tips: node[] = []

  function sideLaneOf(node: node): number {
    const continued = tips.findIndex(({ id }) => id === node.parent)
    // A gap of one column keeps two branches from reading as one.
    const free = tips.findIndex(({ column }) => column < node.column - 1)
    const index = [continued, free].find((found) => found >= 0) ?? tips.length
    tips[index] = node
    return index + 1
  }

  return nodes
    .toSorted((a, b) => a.column - b.column)
    .map((node) => ({ ...node, lane: node.isMain ? 0 : sideLaneOf(node) }))
}
