import * as v from 'valibot'
import type { Abi, Hex } from 'viem'
import type { Contract } from './contract.ts'
import { InputError } from './errors.ts'
import { decodeText } from './textFile.ts'

const abiType = /^(address|bool|string|tuple|function|bytes\d*|u?int\d*|u?fixed[\dx]*)(\[\d*])*$/

const parameterSchema: v.GenericSchema = v.looseObject({
  type: v.pipe(
    v.string(),
    v.regex(abiType, ({ received }) => `${received} is no ABI type`),
  ),
  name: v.optional(v.string()),
  components: v.optional(v.array(v.lazy(() => parameterSchema))),
})
const parameters = v.array(parameterSchema)

const abiSchema = v.array(
  v.variant('type', [
    v.looseObject({
      type: v.literal('function'),
      name: v.string(),
      inputs: parameters,
      outputs: v.optional(parameters, []),
    }),
    v.looseObject({ type: v.picklist(['event', 'error']), name: v.string(), inputs: parameters }),
    v.looseObject({ type: v.literal('constructor'), inputs: parameters }),
    v.looseObject({ type: v.picklist(['fallback', 'receive']) }),
  ]),
)

const bytecodeSchema = v.union([
  v.string(),
  v.pipe(
    v.object({ object: v.string() }),
    v.transform(({ object }) => object),
  ),
])

const artifactSchema = v.object({
  contractName: v.nullish(v.string()),
  abi: abiSchema,
  bytecode: v.optional(bytecodeSchema),
  // Where solc itself puts it.
  evm: v.optional(v.object({ bytecode: bytecodeSchema })),
})

const where = "Foundry's is out/Name.sol/Name.json, and Hardhat's is under artifacts/contracts."

/** Reads a Foundry or Hardhat artifact. Foundry's has no name inside, so the file's serves. */
export function readArtifact(bytes: Uint8Array, fileName: string): Contract {
  const json = parseJson(decodeText(bytes))
  if (Array.isArray(json)) throw new InputError(`That is an ABI without bytecode. ${where}`)
  if (!v.is(v.object({ abi: v.unknown() }), json))
    throw new InputError(`That file has no "abi", so it is no artifact. ${where}`)

  const parsed = v.safeParse(artifactSchema, json)
  if (!parsed.success) {
    const [issue] = parsed.issues
    throw new InputError(`The artifact is damaged at ${v.getDotPath(issue)}: ${issue.message}.`)
  }
  const { contractName, abi, bytecode, evm } = parsed.output
  const name = contractName?.trim() || fileName.replace(/\..*/, '') || 'Contract'
  return { name, abi: abi as Abi, bytecode: toBytecode(name, bytecode ?? evm?.bytecode ?? '') }
}

export function toBytecode(name: string, text: string): Hex {
  const digits = text.trim().replace(/^0x/i, '')
  if (digits === '')
    throw new InputError(`${name} has no bytecode: it is an interface or an abstract contract.`)
  if (digits.includes('__'))
    throw new InputError(`${name} calls a library that is not linked yet. Link it first.`)
  if (/[^\da-f]/i.test(digits) || digits.length % 2 === 1)
    throw new InputError(`The bytecode of ${name} is not whole bytes of hex.`)
  return `0x${digits.toLowerCase()}`
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim())
  } catch (error) {
    throw new InputError(`That file is not JSON (${(error as Error).message}). ${where}`)
  }
}
