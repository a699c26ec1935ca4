import { stringToHex, toHex } from 'viem'
import type { ChainModule } from '../chainModule.ts'

const [countKey, bodyKey] = [stringToHex('count'), stringToHex('lastBody')]

/** For trying messages. It records each request, and answers with its body where ISMP has responses. */
export function createEcho({ responds }: { responds: boolean }): ChainModule {
  return {
    async onAccept(request, { storage, dispatcher }) {
      if (request.body === stringToHex('fail')) throw new Error('It was asked to fail.')
      await storage.set(
        countKey,
        toHex(BigInt((await storage.get(countKey)) ?? 0) + 1n, { size: 32 }),
      )
      await storage.set(bodyKey, request.body)
      if (responds) await dispatcher.dispatchPostResponse({ request, response: request.body })
    },
    queries: {
      received: async (_, { storage }) => ({
        count: BigInt((await storage.get(countKey)) ?? 0),
        lastBody: await storage.get(bodyKey),
      }),
    },
  }
}
