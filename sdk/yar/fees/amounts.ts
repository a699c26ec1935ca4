export function least(first: bigint, ...others: bigint[]): bigint {
  let lowest = first
  for (const amount of others) if (amount < lowest) lowest = amount
  return lowest
}

/** `a - b`, or zero where that is negative. */
export function excess(a: bigint, b: bigint): bigint {
  return a > b ? a - b : 0n
}

export function divideUp(numerator: bigint, denominator: bigint): bigint {
  return (numerator + denominator - 1n) / denominator
}
