/** Bounds on work and memory, set above ordinary use. docs/chains.md lists them. */
export const limits = {
  callGas: 50_000_000n,
  requestBytes: 16 * 1024 * 1024,
  transactionBytes: 1024 * 1024,
  stateDumpBytes: 128 * 1024 * 1024,
  pooledTransactions: 16_384,
  waitingBlocks: 1024,
  blocksPerMine: 100_000n,
  logsPerQuery: 50_000,
  feeHistoryBlocks: 1024n,
  filters: 4096,
  filterIdleSeconds: 300,
  interruptionGraceMs: 500,
} as const
