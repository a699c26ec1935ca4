import * as v from 'valibot'
import type { Hex } from 'viem'
import { abiSchema } from './abiSchema.ts'
import type { Contract } from './contract.ts'
import { InputError } from './errors.ts'
import { findLinks, isLibrary, placeholderPattern, shortName } from './link.ts'
import { decodeText } from './textFile.ts'

const where = "Foundry's is out/Name.sol/Name.json, and Hardhat's is under artifacts/contracts."

/** Where the tools put the creation code: as text, or as the `object` of solc's record. */
const bytecodePaths = [
  ['bytecode'],
  ['evm', 'bytecode'],
  // solc --combined-json
  ['bin'],
  // Remix
  ['data', 'bytecode'],
  // Early Truffle
  ['unlinked_binary'],
  // Ape
  ['deploymentBytecode', 'bytecode'],
]

function at(json: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], json)
}

function entriesOf(json: unknown): [string, unknown][] {
  return typeof json === 'object' && json !== null ? Object.entries(json) : []
}

function bytecodeOf(artifact: unknown): unknown {
  return bytecodePaths.map((path) => at(artifact, ...path)).find((found) => found != null)
}

function textOf(bytecode: unknown): unknown {
  return at(bytecode, 'object') ?? bytecode
}

/** Reads one contract's artifact, or all of a compiler's output. A file may have no name inside. */
export function readArtifacts(bytes: Uint8Array, fileName: string): Contract[] {
  if (/\.sol$/i.test(fileName))
    throw new InputError('That is a source, not an artifact. Paste its text into the editor.')
  const json = parseJson(decodeText(bytes))
  if (Array.isArray(json)) throw new InputError(`That is an ABI without bytecode. ${where}`)
  if (at(json, 'abi') !== undefined) {
    const given = at(json, 'contractName') ?? at(json, 'name')
    const name = (typeof given === 'string' && given.trim()) || fileName.replace(/\..*/, '')
    return [readContract(json, name || 'Contract', [])]
  }
  const listed = at(json, 'contracts') ?? at(json, 'output', 'contracts')
  if (!listed) throw new InputError(`That file has no "abi", so it is no artifact. ${where}`)
  const contracts = readOutput(listed)
  if (contracts.length === 0)
    throw new InputError('That output of a compiler has no contract with an ABI and bytecode.')
  return contracts
}

/** The `contracts` of solc's output that have code: by file and then name, or by both at once. */
export function readOutput(contracts: unknown): Contract[] {
  const all = entriesOf(contracts).flatMap(([key, entry]): [string, unknown][] =>
    key.includes(':') && (at(entry, 'abi') || at(entry, 'bin'))
      ? [[key, entry]]
      : entriesOf(entry).map(([name, artifact]) => [`${key}:${name}`, artifact]),
  )
  const fullNames = all.map(([fullName]) => fullName)
  return all
    .filter(
      ([, artifact]) =>
        at(artifact, 'abi') && /[^0x]/.test(`${textOf(bytecodeOf(artifact)) ?? ''}`),
    )
    .map(([fullName, artifact]) => ({
      ...readContract(artifact, shortName(fullName), fullNames),
      fullName,
    }))
}

function readContract(artifact: unknown, name: string, fullNames: string[]): Contract {
  const code = bytecodeOf(artifact)
  const text = textOf(code)
  if (typeof text !== 'string')
    throw new InputError(`That file has the ABI of ${name}, but no bytecode. ${where}`)
  // After its hex, solc --bin has a comment for each library: `// $hash$ -> path:Name`.
  const [hex = '', ...comments] = text.split(/\s+\/\/ \$\w+\$ -> /)
  const bytecode = toBytecode(name, hex)
  const references = entriesOf(at(code, 'linkReferences') ?? at(artifact, 'linkReferences'))
  const links = findLinks(bytecode, [
    ...fullNames,
    ...comments.map((comment) => comment.trim()),
    ...references.flatMap(([path, names]) => entriesOf(names).map(([one]) => `${path}:${one}`)),
  ])

  const abi = at(artifact, 'abi')
  // Before 0.8, solc --combined-json had the ABI as text.
  const items = typeof abi === 'string' ? parseJson(abi) : abi
  const parsed = v.safeParse(abiSchema(isLibrary({ bytecode })), items)
  if (!parsed.success) {
    const [issue] = parsed.issues
    const path = ['abi', v.getDotPath(issue)].filter(Boolean).join('.')
    throw new InputError(`The artifact of ${name} is damaged at ${path}: ${issue.message}.`)
  }
  return { name, abi: parsed.output, bytecode, ...(links.length > 0 && { links }) }
}

function toBytecode(name: string, text: string): Hex {
  const code = text.trim().replace(/^0x/i, '')
  if (code === '')
    throw new InputError(`${name} has no bytecode: it is an interface or an abstract contract.`)
  const digits = code.replace(placeholderPattern, '')
  if (/[^\da-f]/i.test(digits) || digits.length % 2 === 1)
    throw new InputError(`The bytecode of ${name} is not whole bytes of hex.`)
  return `0x${digits === code ? code.toLowerCase() : code}`
}

function parseJson(text: string): unknown {
  try {
    // Python's tools write `null` for what others leave out.
    return JSON.parse(text.trim(), (_key, value) => value ?? undefined)
  } catch (error) {
    throw new InputError(`That file is not JSON (${(error as Error).message}). ${where}`)
  }
}
