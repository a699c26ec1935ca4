export type NetworkEvent =
  /** Something changed: a chain, the hub, the clock, a snapshot, a contract's name or a source. */
  | { type: 'changed' }
  /** A contract called `console.log`. */
  | { type: 'console'; chainId: number; text: string }
  /** The network was opened afresh, so its subscriptions and filters are gone. */
  | { type: 'restarted' }
