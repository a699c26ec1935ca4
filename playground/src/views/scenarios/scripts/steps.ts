import { getMessageStatus, type Message, type MessageOutcome, type MessageStatus } from 'crossyard'
import { type Address, erc20Abi, type Hash, type Log, parseEventLogs } from 'viem'
import { devnet, walletOf } from '../../../network/devnet.ts'
import { verdictOf } from '../../../parts/messageText.ts'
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
  throw new Error(
    `The message is “${verdictOf(status).label}”, which is not how the story goes. Its page, below, says why.`,
  )
}

/** Insists that a number from the chains is the one that the story tells of. */
export function expectAmount(found: bigint, expected: bigint): bigint {
  if (found === expected) return found
  throw new Error('The chains show another amount than the story tells of.')
}

/** The transaction that delivered an ISMP message. */
export function deliveryOf({ steps }: MessageStatus): Hash {
  return steps.find(({ status }) => status === 'DESTINATION')?.transactionHash as Hash
}

/** What one transaction's logs gave of a token. A balance would count other messages too. */
export function paidTo(to: Address, token: Address | undefined, logs: Log[]): bigint {
  return parseEventLogs({ abi: erc20Abi, eventName: 'Transfer', args: { to }, logs })
    .filter(({ address }) => address === token?.toLowerCase())
    .reduce((sum, { args }) => sum + args.value, 0n)
}
