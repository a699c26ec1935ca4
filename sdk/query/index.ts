export * from './mutations.ts'
export {
  type CrossyardQueryKey,
  crossyardQueryKey,
  type NetworkQueryOptions,
  type NetworkQueryParameters,
  networkQueryOptions,
} from './networkQuery.ts'
export * from './queries.ts'
export { watchQueries } from './watchQueries.ts'
