import type { Chain } from 'viem'
import { CrossyardError } from './base.ts'

/** An action must read a chain or hub for which it has no client. */
export class MissingClientError extends CrossyardError {
  constructor(what: string) {
    super('MissingClientError', `There is no client for ${what}.`, {
      advice: 'Add one to `clients`. Each client needs its `chain` set.',
    })
  }
}

/** A chain definition lacks a contract address or a setting that an action needs. */
export class ChainNotConfiguredError extends CrossyardError {
  constructor(chain: Chain | undefined, field: string) {
    super(
      'ChainNotConfiguredError',
      chain ? `The chain "${chain.name}" has no \`${field}\`.` : 'The client has no `chain`.',
      { advice: 'Use one of `devnet.chains`, or define the chain with `defineCrossyardChain`.' },
    )
  }
}

/** A message to that chain would never arrive. */
export class UnknownDestinationError extends CrossyardError {
  constructor(protocol: 'YAR' | 'ISMP', chain: string) {
    super('UnknownDestinationError', `${protocol} does not reach ${chain}.`, {
      advice:
        protocol === 'YAR'
          ? 'Check the id, and that `clients` has that chain with its `contracts.yarResponse`.'
          : 'Check the id, and that the chain has an ISMP host which the hub follows.',
    })
  }
}

/** A node's answers contradict each other, as when a balancer's backend lacks the newest blocks. */
export class NodeBehindError extends CrossyardError {
  override readonly isPassing = true

  constructor(chain: Chain, lacking: string) {
    super('NodeBehindError', `The node of ${chain.name} does not show ${lacking}.`, {
      advice: "Try again. For a node that often lags, raise `maxLag` in the chain's definition.",
    })
  }
}
