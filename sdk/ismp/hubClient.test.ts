import { http } from 'viem'
import { expect, test } from 'vitest'
import { createIsmpHubClient } from './hubClient.ts'

test('a hub that is not running is told from one that answers with an error', async () => {
  const ask = (fetchFn) => {
    const transport = http('http://127.0.0.1:9944/hub', { fetchFn, retryCount: 0 })
    return createIsmpHubClient({ transport }).hub('ismp_queryChain')
  }
  await expect(ask(() => Promise.reject(new TypeError('fetch failed')))).rejects.toThrow(
    /^The ISMP hub does not answer.*crossyard relay.*9944\/hub/s,
  )
  await expect(ask(async () => new Response('', { status: 403 }))).rejects.toMatchObject({
    status: 403,
  })
})
