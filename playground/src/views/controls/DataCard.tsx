import { createDevnet } from 'crossyard/devnet'
import { Download, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { findCause } from '../../lib/errors.ts'
import { bytesOf } from '../../lib/textFile.ts'
import { devnet, optionsOf, otherVersion, persist } from '../../network/devnet.ts'
import { rewind } from '../../network/era.ts'
import { switchVersion } from '../../network/versions.ts'
import { FileButton } from '../../ui/FileButton.tsx'
import { Loading } from '../../ui/Loaded.tsx'
import { Card } from '../../ui/layout.tsx'
import { asking, type Job, Outcome, type Question, TaskButton, useTask } from '../../ui/task.tsx'

async function download(): Promise<string> {
  const bytes = (await devnet.export()) as Uint8Array<ArrayBuffer>
  const href = URL.createObjectURL(new Blob([bytes]))
  const name = `${persist}.crossyard`
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // The browser reads it after this task has ended.
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
  return `Exported as ${name}.`
}

const reset = asking(
  'Delete every block, message, contract and snapshot? The sources in the editor stay.',
  'Delete',
  async () => {
    await rewind(() => devnet.reset())
    return 'The network is new.'
  },
)

function importOf(file: File): Job {
  const question = `Replace this network, with its snapshots, contracts and sources, by ${file.name}?`
  return asking(question, 'Replace', async (): Promise<string | Question> => {
    const bytes = await bytesOf(file)
    try {
      await rewind(() => devnet.import(bytes))
      return `Imported ${file.name}.`
    } catch (error) {
      if (!findCause(error, 'ConflictingOptionsError') || !(await isOfOtherVersion(bytes)))
        throw error
      return {
        question: `${file.name} holds a network of ISMP version ${otherVersion}. Switch to that version, and replace its network by this one?`,
        answer: `Switch to version ${otherVersion} and import`,
        job: () => importIntoOther(bytes),
      }
    }
  })
}

async function isOfOtherVersion(from: Uint8Array): Promise<boolean> {
  const opening = createDevnet({ ...optionsOf(otherVersion), persist: false, from })
  return opening.then(
    (trial) => trial.close().then(() => true),
    () => false,
  )
}

async function importIntoOther(bytes: Uint8Array): Promise<void> {
  const other = await createDevnet(optionsOf(otherVersion))
  await rewind(() => other.import(bytes)).finally(() => other.close())
  switchVersion(otherVersion)
}

export function DataCard(): ReactNode {
  const task = useTask({ name: 'data' })
  return (
    <Card
      title="Data"
      lead="The network is kept in this browser. One file holds all of it, with snapshots, contracts and sources."
    >
      <div className="row">
        <TaskButton task={task} job={download} icon={Download}>
          Export
        </TaskButton>
        <FileButton onFile={(file) => task.mutate(importOf(file))}>Import</FileButton>
        <TaskButton task={task} job={reset} variant="danger" icon={Trash2}>
          Reset
        </TaskButton>
      </div>
      {task.isPending ? <Loading label="Working…" /> : <Outcome task={task} />}
    </Card>
  )
}
