import { secp256k1 } from '@noble/curves/secp256k1.js'
import * as v from 'valibot'
import { type Hex, hexToBytes, isHex, stringToHex } from 'viem'
import { toChainId, toEvmChainId } from '../../../sdk/ismp/stateMachine.ts'
import { addressSchema, countSchema, positiveSchema } from '../../network/optionSchemas.ts'
import { parseUrl } from '../urls.ts'
import { readKeyFile } from './keyFile.ts'

/** A kind of value. Faults quote `expected` and never what was given, which may be a secret. */
export type Value<output> = { schema: v.GenericSchema<unknown, output>; expected: string }

export function value<output>(
  schema: v.GenericSchema<unknown, output>,
  expected: string,
): Value<output> {
  return { schema, expected }
}

const trimmed = v.pipe(v.string(), v.trim())

/** With or without `0x`. */
export const privateKey = value(
  v.pipe(
    trimmed,
    v.regex(/^(0x)?[0-9a-f]{64}$/i),
    v.transform((text): Hex => `0x${text.slice(-64).toLowerCase()}`),
    v.check((key) => secp256k1.utils.isValidSecretKey(hexToBytes(key))),
  ),
  `a private key of 64 hex digits, or "\${VARIABLE}", in quotes`,
)

/** As tesseract reads one: empty is none, and text that is not hex names a file that holds the key. */
export const signer = value<Hex | undefined>(
  v.union([
    v.pipe(
      trimmed,
      v.empty(),
      v.transform(() => undefined),
    ),
    privateKey.schema,
    v.pipe(
      trimmed,
      v.transform((path): unknown => readKeyFile(path)),
      privateKey.schema,
    ),
  ]),
  `a private key of 64 hex digits, the path of a file that holds one, or "\${VARIABLE}", in quotes`,
)

function urlSchema(schemes: RegExp): v.GenericSchema<unknown, URL> {
  return v.pipe(
    trimmed,
    v.check((text) => schemes.test(parseUrl(text)?.protocol ?? '')),
    v.transform((text) => new URL(text.replace(/^ws/i, 'http'))),
  )
}

const httpSchema = urlSchema(/^https?:$/)
export const nodeUrl = value(httpSchema, 'an http or https URL')
export const nodeUrls = value(
  v.pipe(v.array(httpSchema), v.nonEmpty()),
  'a list of http or https URLs',
)
/** A hub answers HTTP wherever it answers WebSocket. */
export const hubUrl = value(urlSchema(/^(http|ws)s?:$/), 'a ws, wss, http or https URL')

/** tesseract takes hex with or without `0x`. */
const prefixed = v.pipe(
  trimmed,
  v.transform((text) => (/^([0-9a-f]{2})+$/i.test(text) ? `0x${text}` : text)),
)

export const address = value(
  v.pipe(prefixed, addressSchema),
  'an address in quotes, with a valid checksum',
)
export const flag = value(v.boolean(), 'true or false')
export const count = value(countSchema, 'a whole number, 0 or more')
export const positiveCount = value(v.pipe(countSchema, v.minValue(1)), 'a whole number, 1 or more')
export const port = value(v.pipe(countSchema, v.maxValue(65_535)), 'a port, from 0 to 65535')
export const amount = value(v.pipe(v.number(), v.finite(), v.minValue(0)), 'a number, 0 or more')
export const price = value(positiveSchema, 'a number of dollars above 0')
export const seconds = value(
  v.pipe(positiveSchema, v.maxValue(86_400)),
  'seconds, above 0 and up to 86400',
)
export const label = value(
  v.pipe(v.string(), v.regex(/^\P{C}{1,32}$/u)),
  'text of up to 32 characters',
)
export const chainIds = value(v.array(countSchema), 'a list of chain ids')

export const modules = value(
  v.array(
    v.pipe(
      prefixed,
      v.nonEmpty(),
      v.check((text) => !text.startsWith('0x') || /^0x([0-9a-f]{2})+$/i.test(text)),
      v.transform((text) => (isHex(text) ? (text.toLowerCase() as Hex) : stringToHex(text))),
    ),
  ),
  'a list of module ids, such as addresses',
)

/** An EVM chain's id, or an early-2024 name such as `Arbitrum`, which stands for several networks. */
export type ChainName = number | string

const earlyNames = v.picklist(['ExecutionLayer', 'Arbitrum', 'Optimism', 'Base', 'Bsc', 'Polygon'])
const chainNameSchema = v.union([
  v.pipe(v.string(), v.transform(toEvmChainId), v.number(), v.minValue(1)),
  earlyNames,
  v.pipe(
    v.strictObject({ Ethereum: earlyNames }),
    v.transform(({ Ethereum }) => Ethereum),
  ),
])
const chainExamples = '"EVM-421614", { Ethereum = "Arbitrum" } or "Bsc"'
export const chainName = value<ChainName>(chainNameSchema, `an EVM chain, as ${chainExamples}`)

/** A chain of any kind, as the file spells it. One that is not an EVM chain has no id above 0. */
export type Endpoint = { text: string; name: ChainName }

const endpointSchema = v.union([
  v.pipe(
    chainNameSchema,
    v.transform((name) => ({ text: typeof name === 'number' ? `EVM-${name}` : name, name })),
  ),
  v.pipe(
    v.string(),
    v.check((text) => toChainId(text) !== undefined || /^RELAY-[!-~]{4}-\d{1,10}$/.test(text)),
    v.transform((text) => ({ text, name: toChainId(text) ?? 0 })),
  ),
])
export const endpoints = value<Endpoint[]>(
  v.array(endpointSchema),
  `a list of chains, each as "POLKADOT-2100", ${chainExamples}`,
)
