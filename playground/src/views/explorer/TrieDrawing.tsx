import type { CSSProperties, ReactNode } from 'react'
import { humanize, plural, shorten } from '../../lib/format.ts'
import type { PathNode, TriePath } from '../../lib/triePath.ts'
import { Badge } from '../../ui/Notice.tsx'

const digits = [...'0123456789abcdef']

export function TrieDrawing({ path: { nodes, isPresent } }: { path: TriePath }): ReactNode {
  if (nodes.length === 0) return <p className="muted">The trie is empty, so every slot is zero.</p>
  return (
    <div className="stack trie">
      <ol>
        {nodes.map((node) => (
          <Node key={node.hash} node={node} />
        ))}
        <li className="muted">
          {isPresent
            ? 'The leaf holds the value.'
            : 'The path ends short of the key: it is absent.'}
        </li>
      </ol>
      <ul className="legend">
        <li data-slot="shared">Shared with the block before</li>
        <li data-slot="changed">New in this block</li>
      </ul>
    </div>
  )
}

function Node({ node }: { node: PathNode }): ReactNode {
  const { kind, hash, nibbles, isShared } = node
  // The line to the next node leaves from under the child that the key picks.
  const exit = kind === 'branch' ? (Number.parseInt(nibbles, 16) + 0.5) / 16 : 0.5
  return (
    <li className="trie-node" style={{ '--exit': exit } as CSSProperties}>
      <div className="row">
        <strong>{humanize(kind)}</strong>
        <code className="muted">{shorten(hash)}</code>
        <Badge tone={isShared ? 'neutral' : 'accent'}>{isShared ? 'Shared' : 'New'}</Badge>
      </div>
      {node.kind === 'branch' ? (
        <div className="trie-slots" role="img" aria-label={`The key takes child ${nibbles}`}>
          {digits.map((digit, index) => (
            <span key={digit} data-slot={node.slots[index]} data-taken={digit === nibbles}>
              {digit}
            </span>
          ))}
        </div>
      ) : (
        <small title={nibbles}>
          {plural(nibbles.length, 'digit')} of its key: <code>{shorten(nibbles)}</code>
        </small>
      )}
    </li>
  )
}
