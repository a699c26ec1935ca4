import { type UseMutationResult, useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Button, type ButtonProps } from './Button.tsx'
import { ErrorNotice, Notice } from './Notice.tsx'

/** Work that a person starts. It resolves with what to tell them, if anything. */
type Job = () => Promise<ReactNode> | Promise<void>

export type Task = UseMutationResult<ReactNode, Error, Job>

/** Runs jobs, and holds the outcome of the last one for `<Outcome>`. */
export function useTask(): Task {
  return useMutation({ mutationFn: async (job: Job) => (await job()) ?? null })
}

type TaskButtonProps = ButtonProps & {
  task: Task
  /** Without one, as while a field is wrong, the button is disabled. */
  job: Job | undefined | false
}

export function TaskButton({ task, job, ...rest }: TaskButtonProps): ReactNode {
  const [isMine, setMine] = useState(false)
  function start(): void {
    if (!job || task.isPending) return
    setMine(true)
    task.mutate(job, { onSettled: () => setMine(false) })
  }
  return (
    <Button
      disabled={!isMine && (!job || task.isPending)}
      isBusy={isMine && task.isPending}
      onClick={start}
      {...rest}
    />
  )
}

export function Outcome({ task }: { task: Task }): ReactNode {
  if (task.error) return <ErrorNotice error={task.error} />
  return task.data ? <Notice tone="good">{task.data}</Notice> : null
}
