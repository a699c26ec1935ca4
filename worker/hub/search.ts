/** The first index below `end` that passes, given that all later ones pass too. `end` if none does. */
export async function findFirst(
  end: bigint,
  passes: (index: bigint) => Promise<boolean>,
): Promise<bigint> {
  let [low, high] = [0n, end]
  while (low < high) {
    const middle = (low + high) / 2n
    if (await passes(middle)) high = middle
    else low = middle + 1n
  }
  return low
}
