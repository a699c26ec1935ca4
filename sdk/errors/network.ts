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
