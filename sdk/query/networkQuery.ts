import { toHex } from 'viem'

/** Every key of these options starts with it. */
export const crossyardQueryKey = ['crossyard'] as const

export type CrossyardQueryKey = readonly [
  ...typeof crossyardQueryKey,
  name: string,
  inputs: unknown,
]

/** `parameters` with every field optional: a query waits until it has those that it needs. */
export type Incomplete<parameters> = {
  [name in keyof parameters]?: parameters[name] | undefined
}

/** What these options use of the context that TanStack gives a query function. */
type QueryContext = {
  client?: { getQueryData(key: CrossyardQueryKey): unknown }
  signal?: AbortSignal
}

export type NetworkQueryOptions<data> = {
  queryKey: CrossyardQueryKey
  queryFn: (context?: QueryContext) => Promise<data>
  enabled: boolean
  networkMode: 'always'
  retry: false
  refetchInterval?(query: { state: { data: data | undefined } }): number | false
}

/** A devnet needs no connection, and a transport that does has its own retries. */
export const fetchPolicy = { networkMode: 'always', retry: false } as const

export type NetworkQueryParameters<data> = {
  name: string
  /** All that the result depends on. It may hold bigints, bytes and chains. */
  inputs?: unknown
  read: () => Promise<data>
  enabled?: boolean | undefined
}

/** Options for any read of the network. `watchQueries` keeps it fresh, and it works offline. */
export function networkQueryOptions<data>({
  name,
  inputs,
  read,
  enabled = true,
}: NetworkQueryParameters<data>): NetworkQueryOptions<data> {
  return { queryKey: toQueryKey(name, inputs), queryFn: () => read(), enabled, ...fetchPolicy }
}

/** Keys are plain JSON, so TanStack's own hashing and dehydration work on them. */
export function toQueryKey(name: string, inputs: unknown = null): CrossyardQueryKey {
  return [...crossyardQueryKey, name, JSON.parse(JSON.stringify(inputs, identify))]
}

function identify(field: string, value: unknown): unknown {
  if (field === 'clients' || value instanceof AbortSignal) return undefined
  if (typeof value === 'bigint') return `${value}n`
  if (value instanceof Uint8Array) return toHex(value)
  const isChain = typeof value === 'object' && value !== null && 'rpcUrls' in value && 'id' in value
  return isChain ? value.id : value
}
