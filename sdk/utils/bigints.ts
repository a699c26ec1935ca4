export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b
}

/** `a - b`, or zero where that is negative. */
export function excess(a: bigint, b: bigint): bigint {
  return a > b ? a - b : 0n
}

export function divideUp(numerator: bigint, denominator: bigint): bigint {
  return (numerator + denominator - 1n) / denominator
}
