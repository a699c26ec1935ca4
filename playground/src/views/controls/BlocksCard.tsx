import type { DevnetChain } from 'crossyard/devnet'
import { GitFork, Pickaxe } from 'lucide-react'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { InputError } from '../../lib/errors.ts'
import { plural } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { useKept } from '../../lib/kept.tsx'
import { alpha, chains, devnet, testClient } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { placeOf } from '../../network/places.ts'
import { reorg } from '../../network/powers.ts'
import { ChainSelect } from '../../parts/ChainSelect.tsx'
import { TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'

async function readTip({
  id,
  name,
}: DevnetChain): Promise<{ name: string; head: bigint; final: bigint }> {
  const numberOf = async (blockTag: 'latest' | 'finalized'): Promise<bigint> =>
    (await devnet.client(id).getBlock({ blockTag })).number
  return { name, head: await numberOf('latest'), final: await numberOf('finalized') }
}

export function BlocksCard(): ReactNode {
  const [chain, setChain] = useKept<DevnetChain>('blocksChain', alpha)
  const field = useField('1', (text) => Number(parseInteger(text, 1n, 1000n)), 'blocks')
  const task = useTask()
  const blocks = field.value
  const { data: tip } = useRead('tip', chain, () => readTip(chain))

  async function mine(blocks: number): Promise<string> {
    await testClient(chain).mine({ blocks })
    return `Mined ${plural(blocks, 'block')} on ${chain.name}.`
  }
  async function replace(blocks: number): Promise<ReactNode> {
    const { head, final } = await readTip(chain)
    if (BigInt(blocks) > head - final)
      throw new InputError(
        `Block ${final} cannot be replaced: it is final. ${head > final ? `Replace at most ${plural(head - final, 'block')}.` : 'Mine a block first.'}`,
      )
    await reorg(chain, blocks)
    return (
      <>
        Replaced {plural(blocks, 'block')} on {chain.name}.{' '}
        <Link href={`/explorer/${placeOf(chain.id).key}`}>See the fork.</Link>
      </>
    )
  }
  return (
    <Card
      title="Blocks"
      lead={tip ? `${tip.name} is at block ${tip.head}, and final up to ${tip.final}.` : '…'}
    >
      <div className="inline-form">
        <ChainSelect options={chains} value={chain} onChange={setChain} />
        <TextInput label="How many" field={field} inputMode="numeric" />
        <TaskButton task={task} job={!!blocks && (() => mine(blocks))} icon={Pickaxe}>
          Mine
        </TaskButton>
        <TaskButton task={task} job={!!blocks && (() => replace(blocks))} icon={GitFork}>
          Reorg
        </TaskButton>
      </div>
      <small>A reorg puts empty blocks in place of the newest. It cannot undo a final one.</small>
      <Outcome task={task} />
    </Card>
  )
}
