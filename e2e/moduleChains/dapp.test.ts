import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { parseEther, toHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, test } from 'vitest'
import { createConfig, WagmiContext } from 'wagmi'
import { connect, getConnection } from 'wagmi/actions'
import { getGatewayBalance, teleport, waitForMessage } from '../../sdk/index.ts'
import { listMessagesQueryOptions, quotePostQueryOptions } from '../../sdk/query/index.ts'
import { useAction, useClients } from '../../sdk/react/index.ts'
import { wrapWallet } from '../../worker/devnet/node.ts'
import { wagmiDevnet } from '../../worker/wagmi/node.ts'

const { devnet, chains, transports, connectors } = wagmiDevnet({
  chains: { alpha: {} },
  moduleChains: { para: { type: 'parachain', id: 2000, modules: ['tokenGateway'] } },
})
afterAll(() => devnet.close())
const { alpha } = devnet.chains
const { para } = devnet.moduleChains
const config = createConfig({ chains, transports, connectors })
const queryClient = new QueryClient()

function Hooks({ seen }) {
  Object.assign(seen, { send: useAction(teleport), clients: useClients() })
}

function renderHooks() {
  const seen = {}
  const hooks = createElement(Hooks, { seen })
  const queries = createElement(QueryClientProvider, { client: queryClient }, hooks)
  renderToString(createElement(WagmiContext.Provider, { value: config }, queries))
  return seen
}

test('the connected wallet sends from a parachain without a switch, and queries cover it', async () => {
  const { accounts } = await connect(config, { connector: config.connectors[0] })
  const { send, clients } = renderHooks()

  const transfer = { chainId: para.id, targetChain: alpha, asset: 'PARA', amount: 5n }
  const message = await send.mutateAsync(transfer)
  await waitForMessage(clients, { message })
  const holding = { asset: 'PARA', address: accounts[0] }
  expect(await getGatewayBalance(devnet.client(alpha.id), holding)).toBe(5n)
  expect(getConnection(config).chainId).toBe(alpha.id)

  const { pages } = await queryClient.fetchInfiniteQuery(listMessagesQueryOptions(clients))
  expect(pages[0].messages).toMatchObject([{ id: message.id, sourceChainId: para.id }])
  const post = { targetChain: alpha, to: accounts[0], body: toHex(0, { size: 40 }) }
  const quote = await queryClient.fetchQuery(quotePostQueryOptions(devnet.client(para.id), post))
  expect(quote.inSourceCoin.total).toBe(40n * 10n ** 12n)
})

test("a user's own wallet gets the parachain's coin once, and the faucet adds more", async () => {
  const { address } = privateKeyToAccount(generatePrivateKey())
  const wallet = wrapWallet(devnet, { request: async () => [address] }, { storage: null })
  for (const _ of [1, 2]) await wallet.request({ method: 'eth_requestAccounts' })
  await devnet.faucet(address, { value: 1n })
  expect(await devnet.client(para.id).getBalance({ address })).toBe(parseEther('10000') + 1n)
})
