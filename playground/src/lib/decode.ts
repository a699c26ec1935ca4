import {
  type Abi,
  type AbiFunction,
  type AbiParameter,
  decodeAbiParameters,
  decodeEventLog,
  type Hex,
  toEventSelector,
  toFunctionSelector,
} from 'viem'

/** A call or an event, with its arguments by name. */
export type Decoded = { name: string; args: Record<string, unknown> }

type DecodedCall = Decoded & { item: AbiFunction }

export type Decoder = {
  call(data: Hex): DecodedCall | undefined
  log(log: { topics: readonly Hex[]; data: Hex }): Decoded | undefined
}

export function byName(
  parameters: readonly AbiParameter[],
  values: readonly unknown[],
): Record<string, unknown> {
  return Object.fromEntries(parameters.map(({ name }, at) => [name || `#${at}`, values[at]]))
}

/** Hashes each signature once. Items may share a selector, as ERC-20's and ERC-721's Transfer do. */
export function createDecoder(abi: Abi): Decoder {
  const functions = abi.flatMap((item) =>
    item.type === 'function' ? { item, selector: toFunctionSelector(item) } : [],
  )
  const events = abi.flatMap((item) =>
    item.type === 'event' ? { item, selector: toEventSelector(item) } : [],
  )
  return {
    call: (data) =>
      firstThatFits(functions, data.slice(0, 10), (item) => {
        const values = decodeAbiParameters(item.inputs, `0x${data.slice(10)}`)
        return { item, name: item.name, args: byName(item.inputs, values) }
      }),
    log: ({ topics, data }) =>
      firstThatFits(events, topics[0], (item) => {
        const { args = [] } = decodeEventLog({ abi: [item], data, topics: topics as [Hex] })
        const values = Array.isArray(args)
          ? args
          : item.inputs.map(({ name = '' }) => Reflect.get(args, name))
        return { name: item.name, args: byName(item.inputs, values) }
      }),
  }
}

function firstThatFits<item, result>(
  candidates: { item: item; selector: Hex }[],
  wanted: string | undefined,
  decode: (item: item) => result,
): result | undefined {
  for (const { item, selector } of candidates) {
    if (selector !== wanted) continue
    try {
      return decode(item)
    } catch {
      // Anyone can send bytes that only begin like a known call.
    }
  }
  return undefined
}
