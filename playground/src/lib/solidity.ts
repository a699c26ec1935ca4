import type { Abi } from 'viem'

/** Sources by import path. */
export type Library = Record<string, string>

/** `start` and `end` count UTF-16 units of the user's source, as an editor does. */
export type Problem = {
  severity: 'error' | 'warning'
  message: string
  start: number
  end: number
}

/** `bytecode` is the compiler's text, which may hold placeholders for libraries. */
type Compiled = { name: string; abi: Abi; bytecode: string }

export type Compilation = { contracts: Compiled[]; problems: Problem[] }

type CompilerError = {
  severity: string
  message: string
  sourceLocation?: { file: string; start: number; end: number }
}

type Output = {
  errors?: CompilerError[]
  contracts?: Record<string, Record<string, { abi: Abi; evm: { bytecode: { object: string } } }>>
}

const entry = 'Main.sol'

const settings = {
  optimizer: { enabled: true, runs: 200 },
  // Foundry projects leave `contracts/` out. The longer prefix wins, so both spellings work.
  remappings: [
    '@hyperbridge/core/=@hyperbridge/core/contracts/',
    '@hyperbridge/core/contracts/=@hyperbridge/core/contracts/',
  ],
  outputSelection: { [entry]: { '*': ['abi', 'evm.bytecode.object'] } },
}

/** Runs `solc`, a function of standard JSON, and gives it each import that it reports missing. */
export async function compileWithImports(
  solc: (input: string) => Promise<string>,
  source: string,
  library: Library,
): Promise<Compilation> {
  const sources: Record<string, { content: string }> = { [entry]: { content: source } }
  for (;;) {
    const input = JSON.stringify({ language: 'Solidity', sources, settings })
    const output: Output = JSON.parse(await solc(input))
    const wanted = (output.errors ?? []).flatMap((error) => missingPathOf(error) ?? [])
    const found = wanted.filter((path) => Object.hasOwn(library, path))
    if (found.length === 0) return toCompilation(output, source)
    for (const path of found) sources[path] = { content: library[path] as string }
  }
}

function missingPathOf({ message }: CompilerError): string | undefined {
  return /^Source "(.*)" not found/.exec(message)?.[1]
}

function toCompilation({ errors = [], contracts }: Output, source: string): Compilation {
  const isShown = ({ severity, sourceLocation }: CompilerError): boolean =>
    severity === 'error' || (severity === 'warning' && sourceLocation?.file === entry)
  return {
    contracts: Object.entries(contracts?.[entry] ?? {})
      .map(([name, { abi, evm }]) => ({ name, abi, bytecode: evm.bytecode.object }))
      .filter(({ bytecode }) => bytecode !== ''),
    problems: errors.filter(isShown).map((error) => toProblem(error, source)),
  }
}

function toProblem(error: CompilerError, source: string): Problem {
  const severity = error.severity === 'error' ? 'error' : 'warning'
  const missing = missingPathOf(error)
  const message = missing
    ? `${missing} is not here. You can import from crossyard/contracts, @openzeppelin/contracts and @hyperbridge/core.`
    : error.message
  const { file = entry, start = 0, end = 0 } = error.sourceLocation ?? {}
  if (file !== entry) return { severity, message: `In ${file}: ${message}`, start: 0, end: 0 }

  // The compiler counts bytes of UTF-8, and gives -1 for no place.
  const bytes = new TextEncoder().encode(source)
  const toUnits = (offset: number): number =>
    new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, Math.max(offset, 0)))
      .length
  return { severity, message, start: toUnits(start), end: toUnits(end) }
}
