export type NetworkEvent =
  /** A chain, the hub or the clock changed. */
  | { type: 'changed' }
  /** A contract called `console.log`. */
  | { type: 'console'; chainId: number; text: string }
  /** The network was opened afresh, so its subscriptions and filters are gone. */
  | { type: 'restarted' }
