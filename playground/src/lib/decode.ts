import {
  type Abi,
  type AbiEvent,
  type AbiFunction,
  type AbiParameter,
  type Hex,
  parseAbi,
} from 'viem'
import { selectorOf, shapeOf, topicOf } from './abiItem.ts'
import { decodeFields, type Field, fieldName } from './datum.ts'

/** A call, an event or an error, with its arguments. */
export type Decoded = {
  name: string
  fields: Field[]
  /** Whose ABI it was read with, if not that of the address concerned. */
  guessedFrom?: string | undefined
}

export type DecodedCall = Decoded & { item: AbiFunction }

type Log = { address?: string; topics: readonly Hex[]; data: Hex }

/** Each tries the ABI of the address concerned, and then guesses with all the others in order. */
export type Decoder = {
  call(data: Hex, to?: string | null): DecodedCall | undefined
  error(data: Hex, from?: string | null): Decoded | undefined
  log(log: Log): Decoded | undefined
}

/** Without an address it is a standard, such as ERC-20. */
export type AbiSource = { name: string; abi: Abi; address?: string }

type Item = Extract<Abi[number], { name: string }>

type Candidate<item> = { item: item; source: AbiSource }

const solidity: AbiSource = {
  name: 'Solidity',
  abi: parseAbi(['error Error(string reason)', 'error Panic(uint256 code)']),
}

export function createDecoder(sources: readonly AbiSource[]): Decoder {
  const candidates = new Map<string, Candidate<Item>[]>()
  for (const source of [solidity, ...sources])
    for (const item of source.abi.filter(hasSignature)) {
      const key = keyOf(item)
      candidates.set(key, [...(candidates.get(key) ?? []), { item, source }])
    }

  function firstThatFits<item extends Item>(
    keys: string[],
    address: string | null | undefined,
    read: (item: item) => Field[],
  ): (Decoded & { item: item }) | undefined {
    const isOwn = ({ source }: Candidate<item>): boolean =>
      source === solidity || (!!address && source.address?.toLowerCase() === address.toLowerCase())
    const all = keys.flatMap((key) => (candidates.get(key) ?? []) as Candidate<item>[])
    // Any log of the right length fits an anonymous event.
    const others = all.filter(
      (one) => !isOwn(one) && !('anonymous' in one.item && one.item.anonymous),
    )
    for (const candidate of [...all.filter(isOwn), ...others]) {
      const { item, source } = candidate
      const guessedFrom = isOwn(candidate) ? undefined : source.name
      const fields = tryDecoding(() => read(item))
      if (fields) return { item, name: item.name, fields, guessedFrom }
    }
    return undefined
  }

  const bySelector =
    <item extends Item>(type: item['type']) =>
    (data: Hex, address?: string | null) =>
      firstThatFits<item>([`${type} ${data.slice(0, 10).toLowerCase()}`], address, ({ inputs }) =>
        decodeFields(inputs, `0x${data.slice(10)}`),
      )
  return {
    call: bySelector<AbiFunction>('function'),
    error: bySelector('error'),
    log: (log) =>
      firstThatFits<AbiEvent>([`event ${log.topics[0]}`, anonymous], log.address, (item) =>
        decodeLog(item, log),
      ),
  }
}

/** A call in a word. A guess has its selector before it. */
export function callName(call: Decoded | undefined, data: Hex): string {
  const selector = data.slice(0, 10)
  if (!call) return selector
  return call.guessedFrom ? `${selector} (${call.name}?)` : call.name
}

const anonymous = 'anonymous event'

/** Some compilers give a constructor or a fallback a name too. */
function hasSignature(item: Abi[number]): item is Item {
  return item.type === 'function' || item.type === 'event' || item.type === 'error'
}

function keyOf(item: Item): string {
  if (item.type !== 'event') return `${item.type} ${selectorOf(item)}`
  return item.anonymous ? anonymous : `event ${topicOf(item)}`
}

/** Anyone can send bytes that only begin like something known. */
export function tryDecoding<result>(decode: () => result): result | undefined {
  try {
    return decode()
  } catch {
    return undefined
  }
}

function decodeLog(event: AbiEvent, log: Log): Field[] {
  const inputs = event.inputs.map((input, index) => ({ ...input, name: fieldName(input, index) }))
  const plain = inputs.filter(({ indexed }) => !indexed)
  const topics = log.topics.slice(event.anonymous ? 0 : 1)
  // ERC-20's and ERC-721's Transfer differ in nothing else.
  if (topics.length !== inputs.length - plain.length) throw new Error('The topics do not fit.')
  const fromData = decodeFields(plain, log.data)
  return inputs.flatMap((input) =>
    input.indexed ? decodeTopic(input, topics.shift() as Hex) : fromData.splice(0, 1),
  )
}

function decodeTopic(input: AbiParameter & { name: string }, value: Hex): Field[] {
  const isHashed = shapeOf(input).kind !== 'scalar' || /^(string|bytes)$/.test(input.type)
  if (isHashed) return [{ name: input.name, datum: { kind: 'hashed', value } }]
  return decodeFields([input], value)
}
