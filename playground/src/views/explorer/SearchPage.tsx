import { useQuery } from '@tanstack/react-query'
import { SearchX } from 'lucide-react'
import type { ReactNode } from 'react'
import { Link, Redirect } from 'wouter'
import { PlaceTag } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Empty, Page } from '../../ui/layout.tsx'
import { type Hit, search } from './search.ts'

export function SearchPage({ query }: { query: string }): ReactNode {
  const hits = useQuery({ queryKey: ['search', query], queryFn: () => search(query), gcTime: 0 })
  return (
    <Page
      title="Search"
      lead={
        <>
          On every chain, for <code className="hex">{query}</code>
        </>
      }
    >
      <Loaded query={hits} label="Searching every chain…">
        {(found) => <Results hits={found} />}
      </Loaded>
    </Page>
  )
}

function Results({ hits }: { hits: Hit[] }): ReactNode {
  const [first, second] = hits
  if (!first)
    return (
      <Empty icon={SearchX} title="Nothing found">
        No chain has a block, a transaction or a message by that name. A revert or a reset leaves no
        trace of what it undoes.
      </Empty>
    )
  if (!second) return <Redirect href={first.href} replace />
  return (
    <Card title="Results">
      <ul className="divided">
        {hits.map(({ label, place, href }) => (
          <li key={href}>
            <Link href={href} className="row plain">
              {label} on <PlaceTag place={place} />
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  )
}
