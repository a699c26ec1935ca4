import { readOutput } from './artifact.ts'
import type { Contract } from './contract.ts'

/** Sources by import path. */
export type Library = Record<string, string>

/** `start` and `end` count UTF-16 units of the user's source, as an editor does. */
export type Span = { start: number; end: number }

/** Without a span, it is about no place in the user's source. */
export type Problem = { severity: 'error' | 'warning'; message: string; span?: Span }

/** The source's own contracts, and then the imported libraries that they must be linked with. */
export type Compilation = { contracts: Contract[]; problems: Problem[] }

type CompilerError = {
  severity: string
  message: string
  sourceLocation?: { file: string; start: number; end: number }
}

/** By path, and then by name. */
type ByContract<value> = Record<string, Record<string, value>>

type Output = {
  errors?: CompilerError[]
  contracts?: ByContract<{ evm?: { bytecode: { linkReferences: ByContract<unknown> } } }>
}

/** The path of the user's source. */
export const entry = 'Main.sol'

const outputs = ['abi', 'evm.bytecode.object', 'evm.bytecode.linkReferences']

const settings = {
  optimizer: { enabled: true, runs: 200 },
  // Foundry projects leave `contracts/` out. The longer prefix wins, so both spellings work.
  remappings: [
    '@hyperbridge/core/=@hyperbridge/core/contracts/',
    '@hyperbridge/core/contracts/=@hyperbridge/core/contracts/',
  ],
}

/**
 * Runs `solc`, a function of standard JSON. It gives it each import that it reports missing, and asks
 * for the code of each library that it leaves to be linked.
 */
export async function compileWithImports(
  solc: (input: string) => Promise<string>,
  source: string,
  library: Library,
): Promise<Compilation> {
  const sources: Record<string, { content: string }> = { [entry]: { content: source } }
  const outputSelection: ByContract<string[]> = { [entry]: { '*': outputs } }
  for (;;) {
    const input = { language: 'Solidity', sources, settings: { ...settings, outputSelection } }
    const output: Output = JSON.parse(await solc(JSON.stringify(input)))
    const wanted = (output.errors ?? []).flatMap((error) => missingPathOf(error) ?? [])
    const found = wanted.filter((path) => Object.hasOwn(library, path))
    const unbuilt = linkedBy(output).filter(
      ([path, name]) => path !== entry && !outputSelection[path]?.[name],
    )
    if (found.length + unbuilt.length === 0) return toCompilation(output, source)
    for (const path of found) sources[path] = { content: library[path] as string }
    for (const [path, name] of unbuilt)
      outputSelection[path] = { ...outputSelection[path], [name]: outputs }
  }
}

function linkedBy({ contracts = {} }: Output): [path: string, name: string][] {
  return Object.values(contracts)
    .flatMap((file) => Object.values(file))
    .flatMap(({ evm }) => Object.entries(evm?.bytecode.linkReferences ?? {}))
    .flatMap(([path, names]) => Object.keys(names).map((name): [string, string] => [path, name]))
}

function missingPathOf({ message }: CompilerError): string | undefined {
  return /^Source "(.*)" not found/.exec(message)?.[1]
}

function toCompilation({ errors = [], contracts }: Output, source: string): Compilation {
  const isShown = ({ severity, sourceLocation }: CompilerError): boolean =>
    severity === 'error' || (severity === 'warning' && sourceLocation?.file === entry)
  const problems = errors.filter(isShown).map((error) => toProblem(error, source))
  // An error in one contract's code leaves the others theirs.
  const hasFailed = problems.some(({ severity }) => severity === 'error')
  return { contracts: hasFailed ? [] : readOutput({ [entry]: {}, ...contracts }), problems }
}

function describe(error: CompilerError): string {
  const missing = missingPathOf(error)
  if (missing)
    return `${missing} is not here. You can import from crossyard/contracts, @openzeppelin/contracts and @hyperbridge/core.`
  // solc names a line of its own source, and options that the editor does not have.
  return error.message
    .replace(/^Compiler error \(.*?\): ?/, '')
    .replace(
      /Try compiling with `--via-ir`.*/s,
      'Use fewer local variables, or load an artifact that was compiled via IR.',
    )
}

function toProblem(error: CompilerError, source: string): Problem {
  const severity = error.severity === 'error' ? 'error' : 'warning'
  const message = describe(error)
  const { file = entry, start = -1, end = -1 } = error.sourceLocation ?? {}
  if (file !== entry) return { severity, message: `In ${file}: ${message}` }
  if (start < 0) return { severity, message }

  // The compiler counts bytes of UTF-8.
  const bytes = new TextEncoder().encode(source)
  const toUnits = (offset: number): number =>
    new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, offset)).length
  return { severity, message, span: { start: toUnits(start), end: toUnits(end) } }
}
