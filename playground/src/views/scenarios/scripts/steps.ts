import { getMessageStatus, type Message, type MessageOutcome, type MessageStatus } from 'crossyard'
import { devnet, walletOf } from '../../../network/devnet.ts'
import type { Draft } from '../../send/drafts/draft.ts'
import type { Stage } from '../run.ts'

/** Scenarios sign with a built-in account, so that no wallet interrupts them. */
export const [alice, bob] = devnet.accounts

export async function send(stage: Stage, draft: Draft): Promise<Message> {
  const message = await draft.send(walletOf(alice, draft.from))
  stage.show(message)
  return message
}

/** Lets the relayers do all that they can, and insists on the outcome that the story tells of. */
export async function expectOutcome(
  message: Message,
  expected: MessageOutcome,
): Promise<MessageStatus> {
  await devnet.settle()
  const status = await getMessageStatus(devnet.clients, { message })
  if (status.outcome === expected) return status
  const why = status.waitingFor?.description ?? ''
  throw new Error(`The message is ${status.outcome}, not ${expected}. ${why}`)
}

/** Reads a number now, and gives a function that says by how much it has grown since. */
export async function watchGrowth(read: () => Promise<bigint>): Promise<() => Promise<bigint>> {
  const before = await read()
  return async () => (await read()) - before
}
