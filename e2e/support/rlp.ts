/** `depth` lists, each the only item of the next. An encoder would overflow its stack on them. */
export function nestedRlp(depth: number): Uint8Array {
  const reversed: number[] = []
  for (let level = 0; level < depth; level++) {
    const { length } = reversed
    const digits = [length % 256, (length >> 8) % 256, length >> 16]
    while (digits.at(-1) === 0) digits.pop()
    reversed.push(...(length < 56 ? [0xc0 + length] : [...digits, 0xf7 + digits.length]))
  }
  return Uint8Array.from(reversed.reverse())
}
