import { SearchX } from 'lucide-react'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { Place } from '../../network/places.ts'
import { PlaceTag } from '../../parts/links.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Empty, Page } from '../../ui/layout.tsx'

type DetailPageProps<data> = {
  noun: string
  /** Default: the noun. */
  title?: string | undefined
  place: Place
  /** `null` is the data of what the chain does not have. */
  query: { data: data | null | undefined; error: Error | null }
  children: (data: data) => ReactNode
}

export function OnPlace({ place }: { place: Place }): ReactNode {
  return (
    <Link href={`/explorer/${place.key}`}>
      <PlaceTag place={place} />
    </Link>
  )
}

export function DetailPage<data>({
  noun,
  title = noun,
  place,
  query,
  children,
}: DetailPageProps<data>): ReactNode {
  return (
    <Page title={title} lead={<OnPlace place={place} />}>
      <Loaded query={query}>
        {(data) =>
          data === null ? (
            <Empty icon={SearchX} title={`${place.name} has no such ${noun.toLowerCase()}`}>
              It may be on another chain, or a revert or a reset may have undone it.
            </Empty>
          ) : (
            children(data)
          )
        }
      </Loaded>
    </Page>
  )
}
