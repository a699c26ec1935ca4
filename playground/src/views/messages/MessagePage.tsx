import { useQuery } from '@tanstack/react-query'
import { getMessage, MessageNotFoundError, type MessageStatus } from 'crossyard'
import { useMessageStatus } from 'crossyard/react'
import { SearchX } from 'lucide-react'
import type { ReactNode } from 'react'
import { type Hash, isHash } from 'viem'
import { Link } from 'wouter'
import { KeptScope } from '../../lib/kept.tsx'
import { devnet } from '../../network/devnet.ts'
import { ProtocolBadge, RouteText, StatusBadge } from '../../parts/MessageRow.tsx'
import { kindOf } from '../../parts/messageText.ts'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Empty, Page } from '../../ui/layout.tsx'
import { Fees } from './Fees.tsx'
import { FundForm } from './FundForm.tsx'
import { Payload } from './Payload.tsx'
import { Situation } from './Situation.tsx'
import { Timeline } from './Timeline.tsx'
import './messages.css'

export function MessagePage({ id }: { id: string }): ReactNode {
  // Finding a message takes a search of the logs, and it never changes: once is enough.
  const found = useQuery({
    queryKey: ['message', id],
    queryFn: () => getMessage(devnet.clients, { id: id as Hash }),
    staleTime: Infinity,
  })
  const status = useMessageStatus({ message: found.data })
  if (status.data)
    return (
      <KeptScope name={id}>
        <Details status={status.data} />
      </KeptScope>
    )
  return (
    <Page title="Message">
      {found.error instanceof MessageNotFoundError || !isHash(id) ? (
        <Empty icon={SearchX} title="No chain holds this message">
          A reorg, a revert or a reset may have dropped it, or it was sent in another browser.{' '}
          <Link href="/messages">See all messages.</Link>
        </Empty>
      ) : (
        <Loaded query={found.error ? found : status} label="Looking for the message…">
          {() => null}
        </Loaded>
      )}
    </Page>
  )
}

function Details({ status }: { status: MessageStatus }): ReactNode {
  const { message } = status
  const lead = (
    <div className="row">
      <ProtocolBadge protocol={message.protocol} />
      <RouteText message={message} />
      <span role="status" aria-label="Status">
        <StatusBadge status={status} />
      </span>
    </div>
  )
  return (
    <Page title={kindOf(message)} lead={lead}>
      <Situation status={status} />
      <div className="columns">
        <Card title="Timeline">
          <Timeline status={status} />
        </Card>
        <div className="stack">
          <Card title="Payload">
            <Payload status={status} />
          </Card>
          <Card title="Fees">
            <Fees status={status} />
            {status.protocol === 'ismp' && status.outcome === 'pending' && (
              <FundForm message={status.message} />
            )}
          </Card>
        </div>
      </div>
    </Page>
  )
}
