import { Download, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { bytesOf } from '../../lib/textFile.ts'
import { devnet, persist } from '../../network/devnet.ts'
import { Button } from '../../ui/Button.tsx'
import { FileButton } from '../../ui/FileButton.tsx'
import { Loading } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { snapshots } from './snapshots.ts'

/** Something that destroys the present network, and so waits for a second click. */
type Replacement = { question: string; answer: string; run(): Promise<string> }

async function download(): Promise<void> {
  const bytes = (await devnet.export()) as Uint8Array<ArrayBuffer>
  const href = URL.createObjectURL(new Blob([bytes]))
  Object.assign(document.createElement('a'), { href, download: `${persist}.crossyard` }).click()
  // The browser reads it after this task has ended.
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

const reset: Replacement = {
  question: 'Delete every block, message and contract?',
  answer: 'Delete',
  run: () => devnet.reset().then(() => 'The network is new.'),
}

const importOf = (file: File): Replacement => ({
  question: `Replace this network with ${file.name}?`,
  answer: 'Replace',
  async run() {
    await devnet.import(await bytesOf(file))
    return `Imported ${file.name}.`
  },
})

export function DataCard(): ReactNode {
  const [asked, setAsked] = useState<Replacement>()
  const task = useTask()

  function confirm({ run }: Replacement): void {
    setAsked(undefined)
    task.mutate(async () => {
      const report = await run()
      snapshots.set([])
      return report
    })
  }
  return (
    <Card title="Data" lead="The network is kept in this browser. One file holds all of it.">
      <div className="row">
        <TaskButton task={task} job={download} icon={Download}>
          Export
        </TaskButton>
        <FileButton onFile={(file) => setAsked(importOf(file))}>Import</FileButton>
        <Button variant="danger" icon={Trash2} onClick={() => setAsked(reset)}>
          Reset
        </Button>
      </div>
      {asked && (
        <Notice
          tone="warn"
          actions={
            <>
              <Button onClick={() => setAsked(undefined)}>Cancel</Button>
              <Button variant="danger" onClick={() => confirm(asked)}>
                {asked.answer}
              </Button>
            </>
          }
        >
          {asked.question}
        </Notice>
      )}
      {task.isPending ? <Loading label="Working…" /> : <Outcome task={task} />}
    </Card>
  )
}
