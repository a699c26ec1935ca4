// ISMP's relayers, reaching a devnet's chains through hosted nodes. The devnet's own stay paused.
import { createWalletClient, http } from 'viem'
import { onTestFinished } from 'vitest'
import { systemAccount } from '../../worker/network/accounts.ts'
import { ChainEndpoint } from '../../worker/relayer/chainEndpoint.ts'
import { ConsensusRelayer } from '../../worker/relayer/consensus/consensusRelayer.ts'
import { MessageRelayer } from '../../worker/relayer/ismp/messageRelayer.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { startHostedNode } from '../support/hostedNode.ts'

const defaults = {
  margin: 0,
  latency: 0,
  moduleFilter: [],
  deliveryEndpoints: [],
  accumulateFees: true,
  withdrawalFrequency: 86_400,
  minimumWithdrawalAmount: 100,
}

/** `nodes` and `wallets` are alpha's and beta's. Nothing retries a request, or guards it against lag. */
export async function hostRelayers({ devnet, hub, alpha, beta }, settings = {}) {
  await devnet.relayers.pause()
  const chains = [alpha.chain, beta.chain]
  const nodes = await Promise.all(chains.map(({ id }) => startHostedNode(devnet.provider(id))))
  onTestFinished(() => void nodes.map(({ stop }) => stop()))
  const links = chains.map((chain, at) => ({
    chain,
    transport: http(nodes[at].url, { retryCount: 0 }),
  }))
  const endpoints = links.map((link) => new ChainEndpoint({ ...link, mineWhenIdle: true }))
  const optionsOf = (name) => ({
    name,
    account: () => systemAccount(name),
    store: createMemoryStore(),
    endpoints,
    hub,
    moduleChains: [],
    relayTimeouts: true,
  })
  const consensus = await ConsensusRelayer.open(optionsOf('ismp-consensus'))
  const terms = { ...defaults, ...settings }
  const relayer = await MessageRelayer.open(optionsOf('ismp'), terms, async () => {})
  const wallets = links.map((link) =>
    createWalletClient({ ...link, account: devnet.accounts[0], pollingInterval: 50 }),
  )
  return {
    nodes,
    wallets,
    clients: [...wallets, devnet.clients.at(-1)],
    relayer,
    optionsOf,
    async settle() {
      while ([await consensus.step(), await relayer.step()].includes(true));
    },
    /** The requests that the nodes get during `work`, by method. */
    async count(work) {
      for (const node of nodes) node.requests = {}
      await work()
      const total = {}
      for (const [method, count] of nodes.flatMap(({ requests }) => Object.entries(requests)))
        total[method] = (total[method] ?? 0) + count
      return total
    },
  }
}
