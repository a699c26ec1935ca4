import { stringify } from 'viem'
import { maxGas } from '../../../sdk/ismp/relay/hostSteps.ts'
import type { Stalls } from './stalls.ts'
import type { Task } from './worklist.ts'

export type NonEmpty<item> = [item, ...item[]]

export const maxBatchSize = 32
/** Leaves the other half of a transaction's gas to the handler. */
const maxBatchGas = maxGas / 2n
/** Roughly what the handler spends on each byte of a message, calldata included. */
const gasPerByte = 100n

/** Tasks with the same key can share a proof. */
function batchKey({ message, step }: Task): string {
  const height = 'height' in step ? step.height : ''
  const isRead = message.kind === 'getRequest' && step.type === 'submit'
  const read = isRead ? `${message.targetChainId}/${message.request.height}` : ''
  const witness = step.type === 'handle' ? `${step.witness}/${!step.leaf}` : ''
  return `${step.type}/${step.chainId}/${height}/${message.kind}/${read}/${witness}`
}

function weigh({ message, gas = 0n }: Task & { gas?: bigint }): bigint {
  const hexDigits = stringify(message).length
  return gas + (gasPerByte * BigInt(hexDigits)) / 2n
}

/** Groups tasks, in order, into batches that each fit one call. */
function toBatches<task extends Task & { gas?: bigint }>(tasks: readonly task[]): NonEmpty<task>[] {
  const batches: NonEmpty<task>[] = []
  const open = new Map<string, { batch: NonEmpty<task>; weight: bigint }>()
  for (const task of tasks) {
    const [key, weight] = [batchKey(task), weigh(task)]
    const last = open.get(key)
    if (last && last.batch.length < maxBatchSize && last.weight + weight <= maxBatchGas) {
      last.batch.push(task)
      last.weight += weight
    } else {
      const batch: NonEmpty<task> = [task]
      batches.push(batch)
      open.set(key, { batch, weight })
    }
  }
  return batches
}

/** One bad message fails its batch, so those of a failed batch go singly. Resolves `true` if any went. */
export async function sendBatches<task extends Task>(
  tasks: readonly task[],
  stalls: Stalls,
  send: (batch: NonEmpty<task>) => Promise<void>,
): Promise<boolean> {
  const attempt = async (batch: NonEmpty<task>): Promise<boolean> => send(batch).then(() => true)
  let hasSent = false
  for (const batch of toBatches(tasks)) {
    const isSent = batch.length > 1 && (await attempt(batch).catch(() => false))
    if (isSent) hasSent = true
    else
      for (const task of batch)
        if (await stalls.guard(`Message ${task.message.id}`, () => attempt([task]))) hasSent = true
  }
  return hasSent
}
