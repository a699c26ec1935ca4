import * as v from 'valibot'
import type { Abi } from 'viem'

const deepestTuple = 32

function parametersOf(depth: number): v.GenericSchema {
  if (depth > deepestTuple) return v.never(`expected tuples at most ${deepestTuple} deep`)
  const components = v.optional(parametersOf(depth + 1))
  return v.array(v.looseObject({ type: v.string(), name: v.optional(v.string()), components }))
}

const inputs = parametersOf(0)
const name = v.string()

/** The outline of an ABI in JSON. Its types are not read: a library's may name an enum. */
export const abiSchema = v.array(
  v.variant('type', [
    v.looseObject({ type: v.literal('function'), name, inputs, outputs: v.optional(inputs) }),
    v.looseObject({ type: v.picklist(['event', 'error']), name, inputs }),
    v.looseObject({ type: v.literal('constructor'), inputs }),
    v.looseObject({ type: v.picklist(['fallback', 'receive']) }),
  ]),
  'expected an ABI as an array',
) as v.GenericSchema as v.GenericSchema<unknown, Abi>
