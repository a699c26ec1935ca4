import type { ReactNode } from 'react'
import { Spinner } from './Button.tsx'
import { ErrorNotice } from './Notice.tsx'

export function Loading({ label = 'Loading…' }: { label?: string | undefined }): ReactNode {
  return (
    <p className="loading" role="status">
      <Spinner /> {label}
    </p>
  )
}

type LoadedProps<data> = {
  query: { data: data | undefined; error: Error | null }
  label?: string
  children: (data: data) => ReactNode
}

/** A query's progress, its error, or its data. */
export function Loaded<data>({ query, label, children }: LoadedProps<data>): ReactNode {
  if (query.error) return <ErrorNotice error={query.error} />
  return query.data === undefined ? <Loading label={label} /> : children(query.data)
}
