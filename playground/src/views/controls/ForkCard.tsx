import type { RunScenarioReturnType } from 'crossyard/scenario'
import { Play } from 'lucide-react'
import { type ReactNode, useId, useState } from 'react'
import { plural } from '../../lib/format.ts'
import { bytesOf, decodeText } from '../../lib/textFile.ts'
import { BlockTree, type TreeBlock } from '../../parts/BlockTree.tsx'
import { DropZone } from '../../ui/DropZone.tsx'
import { FileButton } from '../../ui/FileButton.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

const example = `# The longest valid branch wins.
chain g0 a1 a2
chain g0 b1 b2 b3
chain a2 c3 c4
transfer a1 alice bob 5
invalid c3

send a2 a1
balance bob 105
send b3 b2 b1 c4 c3
top b3
balance bob 100`

/** Parents come before their children. */
function toTree(blocks: RunScenarioReturnType['blocks']): TreeBlock[] {
  const heights = new Map<string | undefined, number>()
  return blocks.map(({ name, parent, status }) => {
    const column = (heights.get(parent) ?? -1) + 1
    heights.set(name, column)
    return { id: name, parent, column, label: name, kind: status }
  })
}

export function ForkCard(): ReactNode {
  const [source, setSource] = useState(example)
  const [tree, setTree] = useState<TreeBlock[]>()
  const task = useTask()
  const id = useId()

  async function run(script: string): Promise<string> {
    setTree(undefined)
    // It holds a whole EVM, which no other view needs on this thread.
    const { runScenario } = await import('crossyard/scenario')
    const { top, assertions, blocks } = await runScenario(script)
    setTree(toTree(blocks))
    return `The head is ${top}, and ${plural(assertions, 'assertion')} held.`
  }
  function open(file: File): void {
    task.mutate(async () => {
      // A comment in a legacy code page does no harm.
      const script = decodeText(await bytesOf(file), { isStrict: false })
      setSource(script)
      return run(script)
    })
  }
  return (
    <DropZone onFile={open}>
      <Card
        title="Fork scenario"
        lead="Real blocks are made and sent, in any order, to a chain of their own. The network is untouched."
      >
        <div className="columns">
          <div className="field">
            <label htmlFor={id}>Script</label>
            <textarea
              id={id}
              className="control"
              rows={12}
              spellCheck={false}
              value={source}
              onChange={({ target }) => setSource(target.value)}
            />
            <small>The verbs are chain, transfer, invalid, send, top, balance and pool.</small>
          </div>
          <div className="stack">
            <div className="inline-form">
              <TaskButton task={task} job={() => run(source)} icon={Play}>
                Run the script
              </TaskButton>
              <FileButton onFile={open}>Open a script</FileButton>
            </div>
            <Outcome task={task} />
            {tree && <BlockTree blocks={tree} tone="accent" />}
          </div>
        </div>
      </Card>
    </DropZone>
  )
}
