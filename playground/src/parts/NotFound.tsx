import { Signpost } from 'lucide-react'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { Empty, Page } from '../ui/layout.tsx'

export function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Empty icon={Signpost} title="This track ends here">
        No page has that address. <Link href="/">Go back to the network.</Link>
      </Empty>
    </Page>
  )
}
