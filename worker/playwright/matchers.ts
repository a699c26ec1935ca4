import {
  expect as base,
  type Expect,
  type ExpectMatcherState,
  type MatcherReturnType,
} from '@playwright/test'
import type { Hash } from 'viem'
import { CrossyardError } from '../../sdk/errors/base.ts'
import { InvalidArgumentError } from '../../sdk/errors/input.ts'
import { ismpStatusNames } from '../../sdk/ismp/status.ts'
import { getMessage } from '../../sdk/messages/getMessage.ts'
import { getMessageStatus } from '../../sdk/messages/getMessageStatus.ts'
import type { Message, MessageStatus } from '../../sdk/messages/message.ts'
import type { MessageOutcome } from '../../sdk/protocol/types.ts'
import { yarStatusNames } from '../../sdk/yar/status/types.ts'
import type { Devnet } from '../devnet/types.ts'
import { explainStatus } from './explain.ts'
import { readUntil } from './readUntil.ts'
import { within } from './within.ts'

/** A message, or its id. */
type Subject = Message | Hash
type Options = { timeout?: number | undefined }
type Goal = { words: string; isMet(status: MessageStatus): boolean }

type Matcher<extra extends unknown[] = []> = (
  this: ExpectMatcherState,
  devnet: Devnet,
  message: Subject,
  ...rest: [...extra, options?: Options]
) => Promise<MatcherReturnType>

type Matchers = {
  /** The message reached its target, which accepted it. */
  toHaveDelivered: Matcher
  /** The target of the YarTX reverted. */
  toHaveRejected: Matcher
  /** The timeout of the ISMP message has run on its source. */
  toHaveTimedOut: Matcher
  /** The message has passed this status, or is at it. */
  toHaveReached: Matcher<[status: MessageStatus['status']]>
}

/** Playwright's default of 5 s is too short for a round of relaying on a busy machine. */
const leastSettleMs = 30_000

function failToSettle(): never {
  throw new CrossyardError('RelayersBusyError', 'The relayers did not come to rest in time.', {
    advice: '`.not` waits for that. Stop what keeps sending messages, or pass a longer `timeout`.',
  })
}

async function check(
  { isNot, timeout: defaultTimeout }: ExpectMatcherState,
  devnet: Devnet,
  subject: Subject,
  goal: Goal,
  { timeout = defaultTimeout }: Options = {},
): Promise<MatcherReturnType> {
  if (!devnet?.clients) throw new InvalidArgumentError('expect', 'expected the `devnet` fixture')
  const { clients } = devnet
  const message = typeof subject === 'string' ? await getMessage(clients, { id: subject }) : subject
  const read = (): Promise<MessageStatus> => getMessageStatus(clients, { message })
  const isDecided = (one: MessageStatus): boolean => goal.isMet(one) || one.outcome !== 'pending'
  // "Not yet" would pass at once and prove nothing, so the relayers first do all that they can.
  const status = isNot
    ? await within(timeout && Math.max(timeout, leastSettleMs), devnet.settle(), failToSettle).then(
        read,
      )
    : await readUntil(clients, read, isDecided, timeout)

  const pass = goal.isMet(status)
  const name = `${message.protocol === 'yar' ? 'YarTX' : 'ISMP message'} ${message.id}`
  const late = !isNot && !isDecided(status) ? ` after ${timeout} ms` : ''
  const lines = [
    `Expected the ${name} ${isNot ? 'not ' : ''}to ${goal.words}.`,
    `It is ${status.outcome}${late}, at ${status.status}.`,
    ...(pass === isNot ? await explainStatus(devnet, status) : []),
  ]
  return { pass, message: () => lines.join('\n') }
}

function outcomeMatcher(outcome: MessageOutcome, words: string): Matcher {
  return function (devnet, message, options) {
    const isMet = (status: MessageStatus): boolean => status.outcome === outcome
    return check(this, devnet, message, { words, isMet }, options)
  }
}

/** Playwright checks no types, and with `.not` a status that the message cannot have would always pass. */
function assertStatusName(protocol: Message['protocol'], name: string): void {
  const names: string[] = [...(protocol === 'yar' ? yarStatusNames : ismpStatusNames), 'UNKNOWN']
  if (!names.includes(name))
    throw new InvalidArgumentError('status', `expected one of ${names.join(', ')}`)
}

/** Playwright's `expect`, with matchers for messages: `await expect(devnet).toHaveDelivered(message)`. */
export const expect: Expect<Matchers> = base.extend<Matchers>({
  toHaveDelivered: outcomeMatcher('delivered', 'be delivered'),
  toHaveRejected: outcomeMatcher('rejected', 'be rejected'),
  toHaveTimedOut: outcomeMatcher('timedOut', 'time out'),
  toHaveReached(devnet, message, name, options) {
    const isMet = ({ protocol, status, steps }: MessageStatus): boolean => {
      assertStatusName(protocol, name)
      return status === name || steps.some((step) => step.status === name)
    }
    return check(this, devnet, message, { words: `reach ${name}`, isMet }, options)
  },
})
