import type { ChainModule } from 'crossyard/devnet'
import { type Hex, stringToHex } from 'viem'

/** Keeps the latest request's body, and what became of its own requests. */
export const guestbook: ChainModule = {
  async onAccept(request, { storage, dispatcher }) {
    await storage.set(stringToHex('entry'), request.body)
    await dispatcher.dispatchPostResponse({ request, response: stringToHex('thanks') })
  },
  async onResponse(packet, { storage }) {
    const answer = packet.kind === 'postResponse' ? packet.response : packet.values[0]?.value
    await storage.set(stringToHex(packet.kind), answer ?? '0x')
  },
  onTimeout: (_, { storage }) => storage.set(stringToHex('timeout'), '0x01'),
  calls: {
    post: (post: { dest: string; to: Hex; body: Hex; timeout?: bigint }, { dispatcher }) =>
      dispatcher.dispatchPost(post),
    get: (get: { dest: string; keys: Hex[]; height: bigint }, { dispatcher }) =>
      dispatcher.dispatchGet(get),
  },
  queries: { read: (name: string, { storage }) => storage.get(stringToHex(name)) },
}
