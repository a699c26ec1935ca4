import * as v from 'valibot'
import type { Abi } from 'viem'
import { elementaryType } from './abiItem.ts'

type Parameter = { type: string; internalType?: string; components?: Parameter[] }

const deepestStruct = 32

/** `isLibrary` allows the names of enums and contracts for types, as a library's ABI has them. */
function parametersOf(isLibrary: boolean, depth = 0): v.GenericSchema<unknown, Parameter[]> {
  const hasKnownType = ({ type, internalType = '', components }: Parameter): boolean => {
    const base = type.replace(/(\[\d*])+$/, '')
    if (base === 'tuple') return components !== undefined
    return elementaryType.test(base) || isLibrary || /^(enum|contract) /.test(internalType)
  }
  const components =
    depth < deepestStruct ? parametersOf(isLibrary, depth + 1) : v.never('It is nested too deeply')
  return v.array(
    v.pipe(
      v.looseObject({
        type: v.string(),
        name: v.optional(v.string()),
        internalType: v.optional(v.string()),
        components: v.optional(components),
      }),
      v.check(
        (parameter) => hasKnownType(parameter),
        ({ input }) =>
          input.type.startsWith('tuple')
            ? 'A tuple needs its "components"'
            : `"${input.type}" is no ABI type`,
      ),
      // A library's selectors have the names of structs too.
      v.transform((parameter) => {
        const [, struct] = /^struct (.*)/.exec(parameter.internalType ?? '') ?? []
        return isLibrary && struct ? { ...parameter, type: struct } : parameter
      }),
    ),
  )
}

type Item = { type?: string; stateMutability?: string; constant?: unknown; payable?: unknown }

/** Before solc 0.5, two flags told the mutability, and a function needed no `type`. */
function modernize({ type = 'function', constant, payable, ...item }: Item): Item {
  if (type === 'event' || type === 'error') return { type, ...item }
  const stateMutability = constant ? 'view' : payable ? 'payable' : 'nonpayable'
  return { type, stateMutability, ...item }
}

export function abiSchema(isLibrary: boolean): v.GenericSchema<unknown, Abi> {
  const name = v.pipe(v.string(), v.nonEmpty('It is empty'))
  const stateMutability = v.picklist(['pure', 'view', 'nonpayable', 'payable'])
  const inputs = parametersOf(isLibrary)
  // An event's and an error's signature is the same in a library as anywhere.
  const plainInputs = parametersOf(false)
  const item = v.variant('type', [
    v.looseObject({
      type: v.literal('function'),
      name,
      inputs,
      outputs: v.optional(inputs, []),
      stateMutability,
    }),
    v.looseObject({ type: v.picklist(['event', 'error']), name, inputs: plainInputs }),
    v.looseObject({ type: v.literal('constructor'), inputs, stateMutability }),
    v.looseObject({ type: v.picklist(['fallback', 'receive']), stateMutability }),
  ])
  const modern = v.pipe(v.looseObject({}), v.transform(modernize), item as v.GenericSchema<Item>)
  return v.array(modern) as v.GenericSchema as v.GenericSchema<unknown, Abi>
}
