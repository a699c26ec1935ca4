import { useIsMutating, useMutation, useQueryClient } from '@tanstack/react-query'
import { Undo2, X } from 'lucide-react'
import { type ReactNode, type RefObject, useEffect, useId, useRef, useState } from 'react'
import { useLocation } from 'wouter'
import { createStore, useStore } from '../lib/store.ts'
import { era } from '../network/era.ts'
import { useAddress } from '../network/hooks.ts'
import { Button, type ButtonProps } from './Button.tsx'
import { ErrorNotice, Notice, type Tone } from './Notice.tsx'

/** What to tell a person of a job that has ended. */
export type Report = { text: ReactNode; tone?: Tone; undo?: Job }

/** What a person must agree to first. `answer` is the label of the button that does it. */
export type Question = { question: ReactNode; answer: string; job: Job }

/** Work that a person starts. It resolves with what to tell or ask them. */
export type Job = () => Promise<ReactNode | Report | Question> | Promise<void>

type Result = Report | Question | { error: unknown }

export type Task = {
  /** Starts a job, unless one is under way. */
  mutate(job: Job): Promise<void>
  /** Takes the last result away. */
  reset(): void
  isPending: boolean
  /** Whether the view, account and subject of this render are still shown. Only then navigate. */
  isCurrent(): boolean
  result: Result | undefined
}

type TaskOptions = {
  /** Tasks of one name run one job at a time, even after their view was left and opened again. */
  name?: string
  /** What the result is about. It goes when this changes. */
  subject?: string | number | undefined
}

/** The result of a job whose view, account or subject was left before it ended. */
const stray = createStore<(Result & { era: number }) | undefined>(undefined)

/**
 * Runs one job at a time, and holds the result of the last for `<Outcome>`. A result ends with its
 * cause: with another account or subject, a reset, an import or a revert.
 */
export function useTask({ name, subject }: TaskOptions = {}): Task {
  const id = useId()
  const mutationKey = ['task', name ?? id]
  const client = useQueryClient()
  const { mutateAsync } = useMutation({ mutationKey, mutationFn: resultOf })
  const isPending = useIsMutating({ mutationKey }) > 0
  const cause = `${useAddress()} ${subject}`
  const shownCause = useShown(cause)
  const isCurrent = (): boolean => shownCause.current === cause
  const currentEra = useStore(era)
  const [last, setLast] = useState<Result & { cause: string; era: number }>()
  if (last && (last.cause !== cause || last.era !== currentEra)) setLast(undefined)

  async function mutate(job: Job): Promise<void> {
    // Not `isPending`, which a second click can beat.
    if (client.isMutating({ mutationKey }) > 0) return
    setLast(undefined)
    stray.set(undefined)
    const result = await mutateAsync(job)
    if (!result) return
    // The era as it is at the end, for the job may have rewound the network itself.
    if (isCurrent()) setLast({ ...result, cause, era: era.get() })
    else stray.set({ ...result, era: era.get() })
  }
  return { mutate, reset: () => setLast(undefined), isPending, isCurrent, result: last }
}

async function resultOf(job: Job): Promise<Result | undefined> {
  try {
    const result = await job()
    const isWhole = result && typeof result === 'object' && ('text' in result || 'job' in result)
    return isWhole ? result : result ? { text: result } : undefined
  } catch (error) {
    return { error }
  }
}

/** The value that is on the screen, for as long as one is. */
function useShown(value: string): RefObject<string | undefined> {
  const shown = useRef<string>(undefined)
  useEffect(() => {
    shown.current = value
    return () => {
      shown.current = undefined
    }
  }, [value])
  return shown
}

/** A job that first asks. */
export function asking(question: ReactNode, answer: string, job: Job): Job {
  return async () => ({ question, answer, job })
}

type TaskButtonProps = ButtonProps & {
  task: Task
  /** Without one, as while a field is wrong, the button is disabled. */
  job: Job | undefined | false
}

export function TaskButton({ task, job, ...rest }: TaskButtonProps): ReactNode {
  const [isMine, setMine] = useState(false)
  async function start(job: Job): Promise<void> {
    setMine(true)
    await task.mutate(job)
    setMine(false)
  }
  return (
    <Button
      disabled={!isMine && (!job || task.isPending)}
      isBusy={isMine}
      onClick={() => job && start(job)}
      {...rest}
    />
  )
}

export function Outcome({ task }: { task: Task }): ReactNode {
  return task.result && <ResultNotice task={task} result={task.result} />
}

/** Shows, in any view, how a job ended whose own view was left. */
export function StrayOutcome(): ReactNode {
  const task = useTask()
  const left = useStore(stray)
  const result = useStore(era) === left?.era ? left : task.result
  function reset(): void {
    stray.set(undefined)
    task.reset()
  }
  const place = `${useLocation()[0]} ${useAddress()}`
  // By the next view or account it has been seen, or its link followed.
  useEffect(() => void (place && stray.set(undefined)), [place])
  if (!result) return null
  return (
    <div className="stray">
      <ResultNotice task={{ ...task, reset }} result={result} />
      <Button variant="quiet" icon={X} aria-label="Dismiss" title="Dismiss" onClick={reset} />
    </div>
  )
}

type ResultNoticeProps = { task: Task; result: Result }

function ResultNotice({ task, result }: ResultNoticeProps): ReactNode {
  if ('error' in result) return <ErrorNotice error={result.error} />
  if ('question' in result) {
    const actions = (
      <>
        <Button autoFocus onClick={task.reset}>
          Cancel
        </Button>
        <Button variant="danger" onClick={() => task.mutate(result.job)}>
          {result.answer}
        </Button>
      </>
    )
    return (
      <Notice tone="warn" actions={actions}>
        {result.question}
      </Notice>
    )
  }
  const { text, tone = 'good', undo } = result
  const actions = undo && (
    <Button icon={Undo2} onClick={() => task.mutate(undo)}>
      Undo
    </Button>
  )
  return (
    <Notice tone={tone} actions={actions}>
      {text}
    </Notice>
  )
}
