import type { Contract } from '../../lib/contract.ts'
import { useKept } from '../../lib/kept.tsx'
import { isLibrary } from '../../lib/link.ts'
import type { Compilation } from '../../lib/solidity.ts'
import { compile } from './compiler.ts'
import type { Source } from './useSource.ts'

/** A contract that can be deployed. It came from `file`, or else from the editor. */
export type Build = Contract & { file?: string }

export type Builds = {
  /** The editor's, as it was last compiled, and then those of artifacts. */
  all: Build[]
  chosen: Build | undefined
  choose(build: Build): void
  /** Of the text that the editor has at present. */
  compilation: Compilation | undefined
  /** Compiles that text, and turns the choice to it. */
  compile(): Promise<Compilation>
  add(file: string, contracts: Contract[]): void
}

export function idOf({ file = '', fullName, name }: Build): string {
  return `${file}/${fullName ?? name}`
}

/** The build with that id, or else the likeliest. */
export function pick(builds: Build[], id?: string): Build | undefined {
  return (
    builds.find((build) => idOf(build) === id) ??
    builds.find((build) => !isLibrary(build)) ??
    builds[0]
  )
}

export function useBuilds({ template, text }: Source): Builds {
  const [last, setLast] = useKept<Compilation & { text: string }>(`${template.name}/compilation`)
  const [chosenId, setChosenId] = useKept<string>(`${template.name}/chosen`)
  const [loaded, setLoaded] = useKept<Build[]>('artifacts', [])
  const compiled = last?.contracts ?? []
  const all: Build[] = [...compiled, ...loaded]
  // An artifact is chosen only on purpose: it never stands in for a source that fails.
  const chosen: Build | undefined =
    loaded.find((build) => idOf(build) === chosenId) ?? pick(compiled, chosenId)
  return {
    all,
    chosen,
    choose: (build) => setChosenId(idOf(build)),
    compilation: last?.text === text ? last : undefined,
    async compile() {
      if (chosen?.file) setChosenId(undefined)
      const compilation = await compile(text)
      setLast({ ...compilation, text })
      return compilation
    },
    add(file, contracts) {
      const added = contracts.map((contract) => ({ ...contract, file }))
      setLoaded([...added, ...loaded.filter((build) => build.file !== file)])
      setChosenId(idOf(pick(added) as Build))
    },
  }
}
