import * as v from 'valibot'
import { type Hex, numberToHex } from 'viem'
import { UnknownSnapshotError } from './errors.ts'
import type { Network } from './network.ts'
import { nameSchema, parseArgument } from './parseArgument.ts'

export type Snapshot = {
  id: Hex
  name?: string | undefined
  /** The network's time when it was taken, in Unix seconds. The first release stored none. */
  time?: bigint | undefined
}

export type SnapshotControls = {
  /** Marks the state of the whole network: chains, hubs, relayers and clock. */
  snapshot(options?: { name?: string | undefined }): Promise<Hex>
  /** Goes back to a snapshot. That uses it up, with all later ones. */
  revert(id: Hex): Promise<void>
  snapshots: {
    /** Oldest first. */
    list(): Promise<Snapshot[]>
    /** Without a name, removes the one that it has. */
    rename(id: Hex, name?: string): Promise<void>
    /** Frees one snapshot. The network and all other snapshots stay as they are. */
    release(id: Hex): Promise<void>
  }
}

const idSchema = v.nullish(
  v.union([v.string(), v.number(), v.bigint()], "expected a snapshot's id"),
)
// Over JSON, what is left out may arrive as `null`.
const optionalName = v.nullish(nameSchema)
const optionsSchema = v.nullish(v.strictObject({ name: optionalName }, 'expected { name }'), {})

function numberOf(id: Hex): number {
  return Number(parseArgument('id', idSchema, id))
}

export function createSnapshotControls(network: Network): SnapshotControls {
  async function known(id: Hex, isKnown: Promise<boolean>): Promise<void> {
    if (!(await isKnown)) throw new UnknownSnapshotError(id)
  }

  return {
    snapshot: (options) =>
      network.change(async ({ snapshots, clock }) => {
        const name = parseArgument('options', optionsSchema, options).name ?? undefined
        return numberToHex(await snapshots.snapshot({ name, time: clock.now() }))
      }),
    revert: async (id) => known(id, network.revert(numberOf(id))),
    snapshots: {
      list: () =>
        network.use(async ({ snapshots }) =>
          (await snapshots.list()).map((one) => ({ ...one, id: numberToHex(one.id) })),
        ),
      rename: (id, name) =>
        network.change(({ snapshots }) => {
          const parsed = parseArgument('name', optionalName, name) ?? undefined
          return known(id, snapshots.rename(numberOf(id), parsed))
        }),
      release: (id) =>
        network.change(({ snapshots }) => known(id, snapshots.release(numberOf(id)))),
    },
  }
}
