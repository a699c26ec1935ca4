import { Hammer, RotateCcw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { readArtifact, toBytecode } from '../../lib/artifact.ts'
import type { Contract } from '../../lib/contract.ts'
import { InputError } from '../../lib/errors.ts'
import type { Problem } from '../../lib/solidity.ts'
import { useStore } from '../../lib/store.ts'
import { bytesOf } from '../../lib/textFile.ts'
import { Button } from '../../ui/Button.tsx'
import { DropZone } from '../../ui/DropZone.tsx'
import { FileButton } from '../../ui/FileButton.tsx'
import { Select } from '../../ui/fields.tsx'
import { Loading } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { compile, isCompilerLoaded } from './compiler.ts'
import { Editor } from './Editor.tsx'
import { edits, openTemplate, type Template, templates } from './templates.ts'

const noProblems: Problem[] = []

const errorsFirst = (a: Problem, b: Problem): number =>
  Number(b.severity === 'error') - Number(a.severity === 'error')

/** Gives `onContracts` what the source compiles to, or what a dropped artifact holds. */
export function SourceCard({ onContracts }: { onContracts: (all: Contract[]) => void }): ReactNode {
  const openName = useStore(openTemplate)
  const template: Template = templates.find(({ name }) => name === openName) ?? templates[0]
  const source = useStore(edits)[template.name] ?? template.source
  const [last, setLast] = useState<{ source: string; problems: Problem[] }>()
  // Their positions hold only for the text that was compiled.
  const problems = last?.source === source ? last.problems : noProblems
  const [progress, setProgress] = useState<string>()
  const task = useTask()

  const setSource = (text: string): void => edits.set({ ...edits.get(), [template.name]: text })

  async function build(): Promise<string | undefined> {
    setProgress(
      isCompilerLoaded() ? 'Compiling…' : 'Fetching the compiler (11 MB), then compiling…',
    )
    const { contracts, problems } = await compile(source)
    setLast({ source, problems })
    onContracts(contracts.map((one) => ({ ...one, bytecode: toBytecode(one.name, one.bytecode) })))
    if (problems.some(({ severity }) => severity === 'error')) return undefined
    if (contracts.length === 0) throw new InputError('It compiles, but has no contract to deploy.')
    return `Compiled ${contracts.map(({ name }) => name).join(', ')}.`
  }

  function load(file: File): void {
    setProgress('Reading the artifact…')
    task.mutate(async () => {
      const contract = readArtifact(await bytesOf(file), file.name)
      onContracts([contract])
      return `Loaded ${contract.name} from ${file.name}.`
    })
  }

  return (
    <DropZone onFile={load}>
      <Card title="Source" lead="Write Solidity, or drop a Foundry or Hardhat artifact here.">
        <div className="inline-form">
          <Select<Template>
            label="Template"
            options={templates}
            value={template}
            onChange={({ name }) => openTemplate.set(name)}
            nameOf={({ name }) => name}
          />
          {source !== template.source && (
            <Button icon={RotateCcw} onClick={() => setSource(template.source)}>
              Restore
            </Button>
          )}
        </div>
        <Editor key={template.name} source={source} problems={problems} onChange={setSource} />
        <div className="row">
          <TaskButton task={task} job={build} variant="primary" icon={Hammer}>
            Compile
          </TaskButton>
          <FileButton onFile={load}>Load an artifact</FileButton>
        </div>
        {task.isPending ? <Loading label={progress} /> : <Outcome task={task} />}
        {problems.toSorted(errorsFirst).map(({ severity, message, start }) => (
          <Notice key={start + message} tone={severity === 'error' ? 'bad' : 'warn'}>
            <strong>Line {source.slice(0, start).split('\n').length}:</strong> {message}
          </Notice>
        ))}
      </Card>
    </DropZone>
  )
}
