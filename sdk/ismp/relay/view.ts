import type { ContractFunctionName, Hash } from 'viem'
import { getBlock, readContract } from 'viem/actions'
import type { ChainClient, Clients } from '../../clients/clients.ts'
import { type hostAbi, hostOf } from '../host.ts'
import { getHub, type HubCall } from '../hubClient.ts'
import type { FollowedStateMachine, HubMethods } from '../hubSchema.ts'

type HostGetter = ContractFunctionName<typeof hostAbi, 'view'>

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

  hubChain(): Promise<ReturnType<HubMethods['ismp_queryChain']>> {
    return this.once('hub', () => this.hub('ismp_queryChain'))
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

  headHash(client: ChainClient): Promise<Hash> {
    return this.once(`${client.chain.id}/head`, async () => (await getBlock(client)).hash)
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
