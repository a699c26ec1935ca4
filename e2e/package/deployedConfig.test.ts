import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { QueryClient, QueryClientProvider, QueryObserver } from '@tanstack/react-query'
import { createDevnet } from 'crossyard/devnet'
import { getMessageStatusQueryOptions, watchQueries } from 'crossyard/query'
import { useClients, useDispatchPost, useSendYarTx, useYarQuote } from 'crossyard/react'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { mock, WagmiProvider } from 'wagmi'
import { connect } from 'wagmi/actions'
import { deployedConfig } from './deployedConfig.ts'

/** Serves each chain at /<its id>, and the hub at /hub. */
async function serveOverHttp(devnet) {
  const server = createServer(async (request, response) => {
    const { id, ...call } = await json(request)
    const answer = await devnet
      .provider(Number(request.url.slice(1)) || 'hub')
      .request(call)
      .then(
        (result) => ({ result }),
        ({ code, message, data }) => ({ error: { code, message, data } }),
      )
    response.end(JSON.stringify({ jsonrpc: '2.0', id, ...answer }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

function Probe({ results }) {
  Object.assign(results, { clients: useClients(), send: useSendYarTx(), post: useDispatchPost() })
  results.strayQuote = useYarQuote({ chainId: 1 })
  return null
}

function renderHooks(config, client) {
  const results = {}
  const app = createElement(QueryClientProvider, { client }, createElement(Probe, { results }))
  renderToString(createElement(WagmiProvider, { config, reconnectOnMount: false }, app))
  return results
}

test('the hooks send and track on a network that is known by URLs and addresses alone', async () => {
  const inbox = '0x0000000000000000000000000000000000001234'
  const devnet = await createDevnet({
    chains: { alpha: {}, beta: { accounts: { [inbox]: { code: '0x00' } } } },
  })
  onTestFinished(() => devnet.close())
  const origin = await serveOverHttp(devnet)
  const deployments = (await devnet.config()).chains.map((settings) => {
    const { id, name, nativeCurrency, coinPrice, contracts } = settings
    const url = `${origin}/${id}`
    const chain = {
      id,
      name,
      nativeCurrency,
      blockTime: 1000,
      rpcUrls: { default: { http: [url] } },
    }
    return { chain, url, coinPrice, contracts }
  })
  const config = deployedConfig(deployments, `${origin}/hub`)
  const client = new QueryClient()
  const { clients, send, post, strayQuote } = renderHooks(config, client)
  await expect(strayQuote.refetch({ throwOnError: true })).rejects.toThrow('no client for chain 1')
  // Like an extension, it sends to the chain's own URL.
  await connect(config, { connector: mock({ accounts: [devnet.accounts[0].address] }) })
  onTestFinished(watchQueries(clients, client))

  await devnet.relayers.pause()
  const messages = [
    await send.mutateAsync({ targetChain: 31402, target: inbox, value: 1n }),
    await post.mutateAsync({ targetChain: 31402, to: inbox, body: '0x' }),
  ]
  const statuses = messages.map(
    (message) => new QueryObserver(client, getMessageStatusQueryOptions(clients, { message })),
  )
  for (const status of statuses) onTestFinished(status.subscribe(() => {}))
  const allAre = (outcome) =>
    vi.waitFor(() => {
      for (const status of statuses) expect(status.getCurrentResult().data?.outcome).toBe(outcome)
    }, 60_000)
  await allAre('pending')
  await devnet.relayers.resume()
  await allAre('delivered')
})
