import type { ReactNode } from 'react'
import { assignLanes, type Placed, type TreeNode } from '../lib/treeLayout.ts'
import { Scroller } from '../ui/layout.tsx'

const kinds = {
  final: 'Final',
  canonical: 'On the chain',
  side: 'On a side branch',
  waiting: 'Waits for its parent',
  invalid: 'Invalid',
  unknown: 'Not sent',
}

export type TreeBlock = Omit<TreeNode, 'isMain'> & {
  label: string
  kind: keyof typeof kinds
  href?: string
}

const cell = { width: 76, height: 50 }
const box = { width: 54, height: 30 }

export function BlockTree({ blocks, tone }: { blocks: TreeBlock[]; tone: string }): ReactNode {
  const first = Math.min(...blocks.map(({ column }) => column))
  const placed = assignLanes(
    blocks.map((block) => ({
      ...block,
      column: block.column - first,
      isMain: block.kind === 'final' || block.kind === 'canonical',
    })),
  )
  const width = (Math.max(...placed.map(({ column }) => column)) + 1) * cell.width
  const height = (Math.max(...placed.map(({ lane }) => lane)) + 1) * cell.height
  return (
    <div className="block-tree" data-tone={tone}>
      <Scroller label="Block tree">
        {/* biome-ignore lint/a11y/noSvgWithoutTitle: its blocks have titles, and its region a name. */}
        <svg width={width} height={height}>
          {placed.map((block) => (
            <Edge key={block.id} from={placed.find(({ id }) => id === block.parent)} to={block} />
          ))}
          {placed.map((block) => (
            <Block key={block.id} block={block} />
          ))}
        </svg>
      </Scroller>
      <ul className="legend">
        {Object.entries(kinds)
          .filter(([kind]) => blocks.some((block) => block.kind === kind))
          .map(([kind, name]) => (
            <li key={kind} data-kind={kind}>
              {name}
            </li>
          ))}
      </ul>
    </div>
  )
}

function centreOf({ column, lane }: Placed<TreeBlock>): [x: number, y: number] {
  return [(column + 0.5) * cell.width, (lane + 0.5) * cell.height]
}

function Edge({ from, to }: { from?: Placed<TreeBlock>; to: Placed<TreeBlock> }): ReactNode {
  if (!from) return null
  const [[x1, y1], [x2, y2]] = [centreOf(from), centreOf(to)]
  const [start, end] = [x1 + box.width / 2, x2 - box.width / 2]
  return <path d={`M${start} ${y1}C${end} ${y1} ${start} ${y2} ${end} ${y2}`} />
}

function Block({ block }: { block: Placed<TreeBlock> }): ReactNode {
  const { label, kind, href } = block
  const [x, y] = centreOf(block)
  const name = `${label}: ${kinds[kind]}`
  const shape = (
    <g data-kind={kind}>
      <title>{name}</title>
      <rect x={x - box.width / 2} y={y - box.height / 2} {...box} rx={7} />
      <text x={x} y={y}>
        {label.length > 7 ? `${label.slice(0, 6)}…` : label}
      </text>
    </g>
  )
  return href ? (
    <a href={`#${href}`} aria-label={name}>
      {shape}
    </a>
  ) : (
    shape
  )
}
