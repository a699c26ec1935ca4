import type { RunScenarioReturnType } from 'crossyard/scenario'
import { Play, Undo2 } from 'lucide-react'
import { type ReactNode, useId } from 'react'
import { plural } from '../../lib/format.ts'
import { useKept } from '../../lib/kept.tsx'
import { bytesOf, decodeText } from '../../lib/textFile.ts'
import { BlockTree, type TreeBlock } from '../../parts/BlockTree.tsx'
import { Button } from '../../ui/Button.tsx'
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
  const [source, setSource] = useKept('script', example)
  const [last, setLast] = useKept<{ script: string; tree: TreeBlock[] }>('lastRun')
  const [replaced, setReplaced] = useKept<string | undefined>('replacedScript')
  const task = useTask()
  const id = useId()

  async function run(script: string): Promise<string> {
    // It holds a whole EVM, which no other view needs on this thread.
    const { runScenario } = await import('crossyard/scenario')
    const { top, assertions, blocks } = await runScenario(script)
    setLast({ script, tree: toTree(blocks) })
    return `The head is ${top}, and ${plural(assertions, 'assertion')} held.`
  }
  function edit(script: string): void {
    setSource(script)
    task.reset()
  }
  function undoOpening(script: string): void {
    edit(script)
    setReplaced(undefined)
  }
  function open(file: File): void {
    task.mutate(async () => {
      // A comment in a legacy code page does no harm.
      const script = decodeText(await bytesOf(file), { isStrict: false })
      if (source !== example && source !== script) setReplaced(source)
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
              onChange={({ target }) => edit(target.value)}
            />
            <small>The verbs are chain, transfer, invalid, send, top, balance and pool.</small>
          </div>
          <div className="stack">
            <div className="row">
              <TaskButton task={task} job={() => run(source)} icon={Play}>
                Run the script
              </TaskButton>
              <FileButton onFile={open}>Open a script</FileButton>
              {replaced !== undefined && (
                <Button icon={Undo2} onClick={() => undoOpening(replaced)}>
                  Back to the script before
                </Button>
              )}
            </div>
            <Outcome task={task} />
            {last?.script === source && <BlockTree blocks={last.tree} tone="accent" />}
          </div>
        </div>
      </Card>
    </DropZone>
  )
}
