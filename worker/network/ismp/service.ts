import { ConsensusRelayer } from '../../relayer/consensus/consensusRelayer.ts'
import { HostFisherman } from '../../relayer/consensus/hostFisherman.ts'
import { HubFisherman } from '../../relayer/consensus/hubFisherman.ts'
import { MessageRelayer } from '../../relayer/ismp/messageRelayer.ts'
import type { RelayerOptions } from '../../relayer/ismp/settings.ts'
import type { RpcHandler } from '../../rpc/handler.ts'
import { substore } from '../../store/store.ts'
import { systemAccount } from '../accounts.ts'
import type { ProtocolContext, ProtocolService } from '../protocol.ts'
import { createIsmpControls, type IsmpControls } from './controls.ts'
import { openHubNode } from './hubNode.ts'
import {
  consensusRelayerRole,
  hostFishermanRole,
  hubFishermanRoles,
  messageRelayerRole,
} from './roles.ts'

export type IsmpService = ProtocolService & { hub: RpcHandler; controls: IsmpControls }

export async function startIsmp(context: ProtocolContext): Promise<IsmpService> {
  const { config, store, endpoints } = context
  const node = await openHubNode(context)
  const optionsOf = (name: string): RelayerOptions => ({
    name,
    account: systemAccount(name),
    store: substore(store, `relayer/${name}`),
    endpoints,
    hubClient: node.client,
    relayTimeouts: config.ismp.relayTimeouts,
  })
  // Fishermen go first, so that a lie is gone before anyone builds on it.
  const relayers = await Promise.all([
    ...hubFishermanRoles.map((role) => HubFisherman.open(optionsOf(role))),
    HostFisherman.open(optionsOf(hostFishermanRole)),
    ConsensusRelayer.open(optionsOf(consensusRelayerRole)),
    MessageRelayer.open(optionsOf(messageRelayerRole)),
  ])
  return { relayers: () => relayers, hub: node.rpc, controls: createIsmpControls(node, endpoints) }
}
