import {
  type AbiParameter,
  type DecodeAbiParametersReturnType,
  decodeAbiParameters,
  encodeAbiParameters,
  type Hex,
} from 'viem'

const notCanonical = (): Error => new Error('the proof is not in its canonical encoding')

const isDynamic = ({ type }: AbiParameter): boolean => /^(bytes|string|tuple)$|\]$/.test(type)

/**
 * Throws unless each value begins where the one before it ends. Offsets that overlap would have a
 * decoder copy the same bytes thousands of times. It takes no static tuple or array.
 */
function checkLayout(parameters: readonly AbiParameter[], data: Hex): void {
  const words = (data.length - 2) / 64
  function read(at: number): number {
    const value = Number(`0x${data.slice(2 + at * 64, 66 + at * 64)}`)
    if (at >= words || value > words * 32) throw notCanonical()
    return value
  }
  function endOfAll(items: readonly AbiParameter[], start: number): number {
    let end = start + items.length
    for (const [index, item] of items.entries()) {
      if (!isDynamic(item)) continue
      if (start + read(start + index) / 32 !== end) throw notCanonical()
      end = endOf(item, end)
    }
    return end
  }
  function endOf(item: AbiParameter, at: number): number {
    if (item.type.endsWith('[]')) {
      if (read(at) > words) throw notCanonical()
      return endOfAll(Array(read(at)).fill({ ...item, type: item.type.slice(0, -2) }), at + 1)
    }
    return 'components' in item ? endOfAll(item.components, at) : at + 1 + Math.ceil(read(at) / 32)
  }
  if (endOfAll(parameters, 0) !== words) throw notCanonical()
}

/** Decodes untrusted bytes. A decoder skips padding, which would leave bytes that anyone could change. */
export function decodeCanonical<const parameters extends readonly AbiParameter[]>(
  parameters: parameters,
  data: Hex,
): DecodeAbiParametersReturnType<parameters> {
  checkLayout(parameters, data)
  const values = decodeAbiParameters(parameters, data)
  if (encodeAbiParameters(parameters, values as never) !== data.toLowerCase()) throw notCanonical()
  return values
}
