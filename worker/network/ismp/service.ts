import { bytes } from '../../hub/schemas.ts'
import { ConsensusRelayer } from '../../relayer/consensus/consensusRelayer.ts'
import { HostFisherman } from '../../relayer/consensus/hostFisherman.ts'
import { HubFisherman } from '../../relayer/consensus/hubFisherman.ts'
import type { RelayerOptions } from '../../relayer/ismp/settings.ts'
import { method, type RpcHandler, type RpcMethods } from '../../rpc/handler.ts'
import { substore } from '../../store/store.ts'
import { countSchema } from '../optionSchemas.ts'
import type { ProtocolContext, ProtocolService } from '../protocol.ts'
import { createIsmpControls, type IsmpControls } from './controls.ts'
import { connectHubNode, openHubNode } from './hubNode.ts'
import { Market } from './market.ts'
import { consensusRelayerRole, hostFishermanRole, hubFishermanRoles } from './roles.ts'

export type IsmpService = ProtocolService & {
  hub: RpcHandler
  controls: IsmpControls
  market: Market
  moduleChains: ReadonlyMap<number, RpcHandler>
}

export async function startIsmp(context: ProtocolContext): Promise<IsmpService> {
  const { config, store, endpoints, keys, remoteHub } = context
  const marketMethods: RpcMethods = {
    relayer_queryMargin: method({ sender: bytes, chainId: countSchema }, ({ sender, chainId }) =>
      market.lowestMargin(sender, chainId),
    ),
  }
  const node = remoteHub ? connectHubNode(remoteHub) : await openHubNode(context, marketMethods)
  const optionsOf = (name: string, role = name): RelayerOptions => ({
    name,
    account: (chainId) => keys(role, chainId),
    store: substore(store, `relayer/${name}`),
    endpoints,
    hub: node.hub,
    hasOwnNodes: !!context.devnet,
    moduleChains: node.moduleChains.map(({ client }) => client),
    relayTimeouts: config.ismp.relayTimeouts,
  })
  const fishermen = remoteHub
    ? []
    : [
        ...hubFishermanRoles.map((role) => HubFisherman.open(optionsOf(role))),
        HostFisherman.open(optionsOf(hostFishermanRole)),
      ]
  // Fishermen go first, so that a lie is gone before anyone builds on it.
  const relayers = await Promise.all([
    ...fishermen,
    ConsensusRelayer.open(optionsOf(consensusRelayerRole)),
  ])
  const market = await Market.open(context, optionsOf)
  return {
    relayers: () => [...relayers, ...market.relayers()],
    market,
    moduleChains: new Map(node.moduleChains.map(({ chain, rpc }) => [chain.chainId, rpc])),
    hub: node.rpc,
    controls: createIsmpControls(node, context),
  }
}
