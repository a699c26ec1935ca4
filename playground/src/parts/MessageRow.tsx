import type { ListedMessage, Message, MessageStatus } from 'crossyard'
import { useMessageStatus } from 'crossyard/react'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import { formatClock, shorten } from '../lib/format.ts'
import { useDirectory } from '../network/directory.ts'
import { routeOf } from '../network/places.ts'
import { Badge } from '../ui/Notice.tsx'
import { PlaceTag } from './links.tsx'
import { summarize, verdictOf } from './messageText.ts'

/** A message's status, read until it ends. A list of ended messages then costs the worker nothing. */
export function useStatusUntilEnd(message: Message): MessageStatus | undefined {
  const [hasEnded, setEnded] = useState(false)
  const query = useMessageStatus({ message, query: { enabled: !hasEnded } })
  const outcome = query.isFetchedAfterMount ? query.data?.outcome : undefined
  if (!hasEnded && outcome && outcome !== 'pending') setEnded(true)
  return query.data
}

export function ProtocolBadge({ protocol }: { protocol: Message['protocol'] }): ReactNode {
  return <Badge tone={protocol}>{protocol.toUpperCase()}</Badge>
}

export function StatusBadge({ status }: { status: MessageStatus }): ReactNode {
  const { label, tone } = verdictOf(status)
  return <Badge tone={tone}>{label}</Badge>
}

export function RouteText({ message }: { message: Message }): ReactNode {
  const { source, target } = routeOf(message)
  return (
    <span className="route">
      <PlaceTag place={source} /> <span className="muted">→</span> <PlaceTag place={target} />
    </span>
  )
}

export function MessageRow({ message }: { message: Message | ListedMessage }): ReactNode {
  const status = useStatusUntilEnd(message)
  const { decode } = useDirectory()
  return (
    <Link className="message-row" href={`/messages/${message.id}`}>
      <ProtocolBadge protocol={message.protocol} />
      <bdi>{summarize(message, decode)}</bdi>
      <span>{status && <StatusBadge status={status} />}</span>
      <RouteText message={message} />
      <small>{'timestamp' in message ? formatClock(message.timestamp) : shorten(message.id)}</small>
    </Link>
  )
}

export function MessageList({ messages }: { messages: readonly Message[] }): ReactNode {
  return (
    <ul>
      {messages.map((message) => (
        <li key={message.id}>
          <MessageRow message={message} />
        </li>
      ))}
    </ul>
  )
}
