import { ConsensusRelayer } from '../../relayer/consensus/consensusRelayer.ts'
import { HostFisherman } from '../../relayer/consensus/hostFisherman.ts'
import { HubFisherman } from '../../relayer/consensus/hubFisherman.ts'
import { MessageRelayer } from '../../relayer/ismp/messageRelayer.ts'
import type { RelayerOptions } from '../../relayer/ismp/settings.ts'
import type { RpcHandler } from '../../rpc/handler.ts'
import { substore } from '../../store/store.ts'
import type { ProtocolContext, ProtocolService } from '../protocol.ts'
import { createIsmpControls, type IsmpControls } from './controls.ts'
import { connectHubNode, openHubNode } from './hubNode.ts'
import {
  consensusRelayerRole,
  hostFishermanRole,
  hubFishermanRoles,
  messageRelayerRole,
} from './roles.ts'

export type IsmpService = ProtocolService & { hub: RpcHandler; controls: IsmpControls }

export async function startIsmp(context: ProtocolContext): Promise<IsmpService> {
  const { config, store, endpoints, keys, remoteHub } = context
  const node = remoteHub ? connectHubNode(remoteHub) : await openHubNode(context)
  const optionsOf = (name: string): RelayerOptions => ({
    name,
    account: (chainId) => keys(name, chainId),
    store: substore(store, `relayer/${name}`),
    endpoints,
    hub: node.hub,
    runtimes: [{ name: 'The hub', call: node.hub }],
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
    MessageRelayer.open(optionsOf(messageRelayerRole)),
  ])
  return { relayers: () => relayers, hub: node.rpc, controls: createIsmpControls(node, context) }
}
