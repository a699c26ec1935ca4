import * as v from 'valibot'
import { type Hex, isHex } from 'viem'
import { createSavedStore } from '../../lib/store.ts'
import { persist } from '../../network/devnet.ts'

const snapshotSchema = v.object({ id: v.custom<Hex>((input) => isHex(input)), time: v.number() })

/** The snapshots taken here, oldest first, each with the network's time. */
export const snapshots = createSavedStore(`${persist}.snapshots`, v.array(snapshotSchema), [])
