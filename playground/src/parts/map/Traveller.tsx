import type { Message, MessageStatus } from 'crossyard'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { Link } from 'wouter'
import { receiverOf, routeOf } from '../../network/places.ts'
import { useStatusUntilEnd } from '../MessageRow.tsx'
import { kindOf, verdictOf } from '../messageText.ts'
import { type Point, pointOnRoute } from './geometry.ts'
import { pointOf } from './layout.ts'

const millisecondsPerLeg = 900

/** A waiting message stands on the track, just short of the place that it needs next. */
const progressByStatus: Partial<Record<MessageStatus['status'], number>> = {
  SOURCE: 0.4,
  SOURCE_FINALIZED: 0.5,
  WAIT_FOR_PAY: 0.6,
  IN_PROGRESS: 1.5,
  HYPERBRIDGE_DELIVERED: 1.4,
  HYPERBRIDGE_FINALIZED: 1.55,
}

function progressOf({ outcome, steps }: MessageStatus): number {
  if (outcome === 'delivered' || outcome === 'rejected') return 2
  if (outcome !== 'pending') return 0
  return Math.max(...steps.map(({ status }) => progressByStatus[status] ?? 0))
}

type TravellerProps = {
  message: Message
  /** It was sent while the map was open, so its whole way is shown, however quickly it went. */
  isNew: boolean
}

/** A dot that follows a message's real status, at a speed that the eye can follow. It links to its page. */
export function Traveller({ message, isNew }: TravellerProps): ReactNode {
  const status = useStatusUntilEnd(message)
  const [isShown, setShown] = useState(isNew)
  if (!isShown && status?.outcome === 'pending') setShown(true)
  return isShown && status && <Dot status={status} start={isNew ? 0 : progressOf(status)} />
}

function Dot({ status, start }: { status: MessageStatus; start: number }): ReactNode {
  const { message, outcome } = status
  const progress = useChase(start, progressOf(status))
  const { source, hub } = routeOf(message)
  const middle = pointOf(hub) as Point
  const route = [pointOf(source) ?? middle, middle, pointOf(receiverOf(message)) ?? middle] as const
  const { x, y } = pointOnRoute(route, progress)
  if (outcome !== 'pending' && progress === progressOf(status)) return null
  return (
    <Link
      href={`/messages/${message.id}`}
      className="traveller"
      data-tone={message.protocol}
      title={`${kindOf(message)}: ${verdictOf(status).label}`}
      style={{ left: `${x}%`, top: `${y}%` }}
    />
  )
}

/** A number that moves towards `target` at a steady speed. */
function useChase(start: number, target: number): number {
  const [value, setValue] = useState(start)
  const current = useRef(start)
  useEffect(() => {
    const from = current.current
    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches
    const duration = isStill ? 0 : Math.abs(target - from) * millisecondsPerLeg
    const began = performance.now()
    let frame = requestAnimationFrame(function advance() {
      const elapsed = performance.now() - began
      current.current = elapsed < duration ? from + ((target - from) * elapsed) / duration : target
      setValue(current.current)
      if (current.current !== target) frame = requestAnimationFrame(advance)
    })
    return () => cancelAnimationFrame(frame)
  }, [target])
  return value
}
