import { ArrowDown, Hammer, RotateCcw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { readArtifacts } from '../../lib/artifact.ts'
import type { Contract } from '../../lib/contract.ts'
import { formatList, plural } from '../../lib/format.ts'
import type { Compilation, Problem } from '../../lib/solidity.ts'
import { bytesOf } from '../../lib/textFile.ts'
import { Button } from '../../ui/Button.tsx'
import { DropZone } from '../../ui/DropZone.tsx'
import { FileButton } from '../../ui/FileButton.tsx'
import { Select } from '../../ui/fields.tsx'
import { Loading } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/Notice.tsx'
import { Outcome, type Report, TaskButton, useTask } from '../../ui/task.tsx'
import { isCompilerLoaded } from './compiler.ts'
import { deployCardId } from './DeployCard.tsx'
import { Editor } from './Editor.tsx'
import { openTemplate, type Template, templates } from './templates.ts'
import type { Builds } from './useBuilds.ts'
import type { Source } from './useSource.ts'

const noProblems: Problem[] = []

export function SourceCard({ source, builds }: { source: Source; builds: Builds }): ReactNode {
  const { template, text, save } = source
  const { compilation, chosen } = builds
  const task = useTask({ name: 'source', subject: text })
  // Its Undo outlasts the change of text that it makes, and what is typed after that.
  const restoring = useTask({ subject: template.name })
  const [saveError, setSaveError] = useState<unknown>()
  const [progress, setProgress] = useState<string>()

  async function build(): Promise<void> {
    setProgress(
      isCompilerLoaded() ? 'Compiling…' : 'Fetching the compiler (11 MB), then compiling…',
    )
    await builds.compile()
  }

  function load(file: File): void {
    task.mutate(async () => {
      setProgress('Reading the artifact…')
      const contracts = readArtifacts(await bytesOf(file), file.name)
      builds.add(file.name, contracts)
      return `Loaded ${namesOf(contracts)} from ${file.name}. Deploy is below.`
    })
  }

  async function restore(): Promise<Report> {
    await save(template.source)
    return { text: 'Restored the template.', undo: () => save(text) }
  }

  const tools = (
    <div className="row source-tools">
      <Select<Template>
        label="Template"
        options={templates}
        value={template}
        onChange={({ name }) => openTemplate.set(name)}
        nameOf={({ name }) => name}
      />
      <TaskButton task={restoring} job={text !== template.source && restore} icon={RotateCcw}>
        Restore
      </TaskButton>
      <FileButton onFile={load}>Load an artifact</FileButton>
      <TaskButton task={task} job={build} variant="primary" icon={Hammer}>
        Compile
      </TaskButton>
    </div>
  )
  return (
    <DropZone onFile={load}>
      <Card title="Source" lead="Write Solidity, or drop an artifact here." actions={tools}>
        <Editor
          key={template.name}
          source={text}
          problems={compilation?.problems ?? noProblems}
          onChange={(typed) => save(typed).then(() => setSaveError(undefined), setSaveError)}
        />
        {saveError !== undefined && <ErrorNotice error={saveError} />}
        {task.isPending ? <Loading label={progress} /> : <Outcome task={task} />}
        {compilation && !task.isPending && !chosen?.file && (
          <Compiled {...compilation} text={text} />
        )}
        <Outcome task={restoring} />
      </Card>
    </DropZone>
  )
}

function namesOf(contracts: Contract[]): string {
  if (contracts.length > 5) return plural(contracts.length, 'contract')
  return formatList(contracts.map(({ name }) => name))
}

function Compiled({ contracts, problems, text }: Compilation & { text: string }): ReactNode {
  const [errors, warnings] = ['error', 'warning'].map((wanted) =>
    problems.filter(({ severity }) => severity === wanted),
  ) as [Problem[], Problem[]]
  const goOn = (
    <Button icon={ArrowDown} onClick={() => document.getElementById(deployCardId)?.focus()}>
      Next step
    </Button>
  )
  return (
    <>
      {contracts.length > 0 && (
        <Notice tone="good" actions={goOn}>
          Compiled {namesOf(contracts)}.
        </Notice>
      )}
      {contracts.length + errors.length === 0 && (
        <Notice tone="warn">It compiles, but has no contract to deploy.</Notice>
      )}
      {[...errors, ...warnings].map(({ severity, message, span }) => (
        <Notice key={span?.start + message} tone={severity === 'error' ? 'bad' : 'warn'}>
          {span && <strong>Line {text.slice(0, span.start).split('\n').length}: </strong>}
          {message}
        </Notice>
      ))}
    </>
  )
}
