import type { HubEvent } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { devnet, hub, testClient } from './devnet.ts'

type Reorg = { Method: 'anvil_reorg'; Parameters: [number, []]; ReturnType: null }

/** Replaces a chain's newest blocks with empty ones. Their transactions are gone. */
export async function reorg(chain: DevnetChain, depth: number): Promise<void> {
  await devnet.client(chain.id).request<Reorg>({ method: 'anvil_reorg', params: [depth, []] })
}

/** Has a chain's validators sign a false header for the hub. Resolves with its height. */
export async function lieToHub(chain: DevnetChain, equivocate: boolean): Promise<bigint> {
  // They can lie only about a final block that the hub has not heard of.
  await testClient(chain).mine({ blocks: 3 })
  return (await devnet.ismp.lie({ chainId: chain.id, on: 'hub', equivocate })).height
}

/** What the hub has recorded in its last few blocks, newest first. */
export async function recentHubEvents(): Promise<{ event: HubEvent; blockNumber: bigint }[]> {
  const { height } = (await hub('ismp_queryChain')).head
  const events = await hub('ismp_queryEventsWithMetadata', height > 8n ? height - 8n : 0n, height)
  return events.map(({ event, meta }) => ({ event, blockNumber: meta.blockNumber })).reverse()
}
