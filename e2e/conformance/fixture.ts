import type { Address, Hex } from 'viem'
import { type Genesis, type Hardfork, hardforks } from '../../worker/chain/config.ts'

/** One thing to check. `run` rejects if it fails. */
export type Case = { name: string; run(): Promise<void> } | { name: string; skip: string }

export type Allocation = Record<
  Address,
  { balance: Hex; nonce: Hex; code: Hex; storage: Record<Hex, Hex> }
>

export type FixtureConfig = { config?: { chainid?: Hex } }

export function chainIdOf({ config }: FixtureConfig): number {
  return Number(config?.chainid ?? 1)
}

export function hardforkNamed(name: string): Hardfork | undefined {
  return hardforks.find((hardfork) => hardfork === name.toLowerCase())
}

export function skipFork(name: string, fork: string): Case {
  return { name, skip: `the ${fork} rules are not among ours (${hardforks.join(', ')})` }
}

/** The fixtures write zero as "0x", and mark numbers that are too large with a prefix. */
export function toNumber(text: string): bigint {
  return text === '0x' ? 0n : BigInt(text.replace('0x:bigint ', ''))
}

export function toAccounts(allocation: Allocation): Genesis['accounts'] {
  const toSlot = (text: string): string => `0x${toNumber(text).toString(16)}`
  const accounts = Object.entries(allocation).map(([address, account]) => [
    address,
    {
      code: account.code || '0x',
      balance: toNumber(account.balance),
      nonce: toNumber(account.nonce),
      storage: Object.fromEntries(Object.entries(account.storage).map((pair) => pair.map(toSlot))),
    },
  ])
  return Object.fromEntries(accounts)
}

export function expectEqual(what: string, actual: string, expected: string): void {
  if (actual !== expected.toLowerCase()) throw new Error(`${what} is ${actual}, not ${expected}`)
}

/** Checks that `attempt` is refused with a `refusal` exactly when the fixture names an exception. */
export async function expectOutcome(
  attempt: () => Promise<unknown>,
  refusal: new () => Error,
  exception: string | undefined,
): Promise<void> {
  try {
    await attempt()
  } catch (error) {
    if (exception && error instanceof refusal) return
    throw error
  }
  if (exception) throw new Error(`it was accepted, and should fail with ${exception}`)
}
