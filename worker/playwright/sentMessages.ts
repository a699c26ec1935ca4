import type { Clients } from '../../sdk/clients/clients.ts'
import { CrossyardError } from '../../sdk/errors/base.ts'
import { type ListedMessage, listMessages } from '../../sdk/messages/listMessages.ts'
import { readUntil } from './readUntil.ts'

/** The messages on the test's network, whoever sent them. */
export class SentMessages {
  readonly #clients: Clients
  readonly #taken = new Set<string>()

  constructor(clients: Clients) {
    this.#clients = clients
  }

  /** Oldest first. */
  async all(): Promise<ListedMessage[]> {
    const { messages } = await listMessages(this.#clients, { limit: Number.MAX_SAFE_INTEGER })
    return messages.toReversed()
  }

  /** The oldest message that this has not returned before. It waits for one if need be. */
  async next({ timeout = 10_000 }: { timeout?: number } = {}): Promise<ListedMessage> {
    const take = async (): Promise<ListedMessage | undefined> => {
      const message = (await this.all()).find((one) => !this.#taken.has(keyOf(one)))
      if (message) this.#taken.add(keyOf(message))
      return message
    }
    const message = await readUntil(this.#clients, take, Boolean, timeout)
    if (message) return message
    throw new CrossyardError('NoMessageSentError', `No new message was sent in ${timeout} ms.`, {
      advice: 'See `wallet.signatureRequests` for what the page asked the wallet to sign.',
    })
  }
}

/** After a revert the same message may be sent again, in another block. */
function keyOf({ id, transactionHash, timestamp }: ListedMessage): string {
  return `${id}/${transactionHash}/${timestamp}`
}
