import type { ContractFunctionName, Hash } from 'viem'
import { getBlock, readContract } from 'viem/actions'
import type { ChainClient, Clients } from '../../clients/clients.ts'
import { type hostAbi, hostOf } from '../host.ts'
import { getHub, type HubCall } from '../hubClient.ts'
import type { FollowedStateMachine, HubMethods } from '../hubSchema.ts'

type HostGetter = ContractFunctionName<typeof hostAbi, 'view'>

/** The network's time, and by how many seconds that is ahead of this machine's. */
export type Moment = { now: bigint; lead: number }

/** Whether the clock was moved between two moments. Times are whole seconds, and answers take a while. */
export function hasJumped(earlier: Moment, later: Moment): boolean {
  return Math.abs(later.lead - earlier.lead) > 2
}

/** A network at one moment. What many messages share is read once, so make a new one after acting. */
export class NetworkView {
  readonly clients: Clients
  readonly hub: HubCall
  readonly #reads = new Map<string, Promise<unknown>>()

  constructor(clients: Clients, hub: HubCall = getHub(clients)) {
    this.clients = clients
    this.hub = hub
  }

  once<result>(key: string, read: () => Promise<result>): Promise<result> {
    const result = this.#reads.get(key) ?? read()
    this.#reads.set(key, result)
    return result as Promise<result>
  }

  hubChain(): Promise<ReturnType<HubMethods['ismp_queryChain']> & Moment> {
    return this.once('hub', async () => {
      const chain = await this.hub('ismp_queryChain')
      return { ...chain, lead: Number(chain.now) - Date.now() / 1000 }
    })
  }

  /** The number by which hosts know the hub. */
  async hubNumber(): Promise<bigint> {
    return BigInt((await this.hubChain()).stateMachine.slice(-4))
  }

  followed(stateMachine: string): Promise<FollowedStateMachine | undefined> {
    return this.once(`followed/${stateMachine}`, () =>
      this.hub('ismp_queryStateMachine', stateMachine),
    )
  }

  head(client: ChainClient): Promise<{ hash: Hash; number: bigint }> {
    return this.once(`${client.chain.id}/head`, () => getBlock(client))
  }

  /** Calls one of a host's getters. `args` tell calls apart by their text, so are plain numbers. */
  readHost<result = bigint>(
    client: ChainClient,
    functionName: HostGetter,
    ...args: (bigint | bigint[])[]
  ): Promise<result> {
    return this.once(`${client.chain.id}/${functionName}/${args}`, () =>
      readContract(client, { ...hostOf(client), functionName, args } as never),
    ) as Promise<result>
  }
}
