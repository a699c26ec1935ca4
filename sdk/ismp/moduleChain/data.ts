// A module's arguments and results travel as JSON text in which bigints are marked, so that each
// value arrives with the type that it had.

export function toModuleData(value: unknown): string {
  return JSON.stringify({ value }, (_key, item: unknown) =>
    typeof item === 'bigint' ? { $bigint: `${item}` } : item,
  )
}

export function fromModuleData<value>(text: string): value {
  return JSON.parse(text, (_key, item) => (item?.$bigint ? BigInt(item.$bigint) : item)).value
}
