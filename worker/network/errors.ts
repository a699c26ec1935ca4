import { CrossyardError } from '../../sdk/errors/base.ts'

function withList(heading: string, items: readonly string[]): string {
  return [heading, ...items].join('\n- ')
}

export class InvalidOptionsError extends CrossyardError {
  constructor(faults: readonly string[]) {
    super('InvalidOptionsError', withList('The devnet options are invalid.', faults))
  }
}

export class ConflictingOptionsError extends CrossyardError {
  constructor(conflicts: readonly string[]) {
    super(
      'ConflictingOptionsError',
      withList('The stored network was made differently.', conflicts),
      {
        advice:
          'It was left as it is. Use its options, choose another `persist`, or remove it with `deleteDevnet`.',
      },
    )
  }
}

export class MissingModuleError extends CrossyardError {
  constructor(chain: string, module: string) {
    super(
      'MissingModuleError',
      `The chain ${chain} runs the module "${module}", whose code was not supplied.`,
      {
        advice:
          'A network stores only the names of its modules. Under Node, pass the code in `modules`. In a browser, pass it to `provideModules` in your own `worker`.',
      },
    )
  }
}

export class UnknownChainError extends CrossyardError {
  /** EIP-3326's "unrecognized chain". */
  readonly code: number = 4902

  constructor(chainId: unknown, knownIds: readonly number[]) {
    const problem =
      chainId && typeof chainId === 'object'
        ? "Expected a chain's `id`, not the chain."
        : `The devnet has no chain with the id ${String(chainId)}.`
    super('UnknownChainError', problem, {
      advice: `Its chains have the ids ${knownIds.join(', ')}.`,
    })
  }
}

export class UnknownSnapshotError extends CrossyardError {
  constructor(id: unknown) {
    super('UnknownSnapshotError', `There is no snapshot ${String(id)}.`, {
      advice: 'A revert uses up its snapshot and all later ones. Take a new one after each revert.',
    })
  }
}

export class CallAbandonedError extends CrossyardError {
  /** EIP-1474's "resource unavailable". viem does not retry it. */
  readonly code: number = -32002

  constructor(seconds: number) {
    super(
      'CallAbandonedError',
      `This call was still running ${seconds} s after a close, revert, reset or import began, and was given up.`,
      { advice: 'If you have modules of your own, look for one that never returns.' },
    )
  }
}

/** EIP-1193's "disconnected". */
export const disconnected = 4900

export class DevnetClosedError extends CrossyardError {
  readonly code: number = disconnected

  constructor() {
    super('DevnetClosedError', 'The devnet is closed, so this call did not run.', {
      advice: 'Open it again with `createDevnet`.',
    })
  }
}
