import { type IsmpVersion, ismpVersions } from '../../sdk/ismp/version.ts'

/** Everything in which the runtime differs between versions of ISMP. */
export type RuntimeRules = {
  /** Commitments, host slots and receipt keys. */
  version: IsmpVersion
  /** How many different fishermen erase a commitment. */
  vetoesNeeded: number
}

export const runtimeRules = {
  1: { version: ismpVersions[1], vetoesNeeded: 2 },
  2: { version: ismpVersions[2], vetoesNeeded: 1 },
} as const satisfies Record<keyof typeof ismpVersions, RuntimeRules>
