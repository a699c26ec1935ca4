import { relayStateMachine } from '../../hub/consensus/grandpaClient.ts'
import { IsmpRuntime } from '../../hub/runtime.ts'
import { runtimeHeaderSource } from '../../relayer/consensus/headerSource.ts'
import { RelayChain } from '../../relayer/consensus/relayChain.ts'
import { Validators } from '../../relayer/consensus/validators.ts'
import { substore } from '../../store/store.ts'
import type { ProtocolContext } from '../protocol.ts'
import { authorityKeys } from './consensus.ts'
import { type ModuleChainNode, openModuleChain } from './node.ts'

export type ModuleChains = {
  nodes: readonly ModuleChainNode[]
  /** Those of the relay chain and of each solochain. */
  authorities: readonly Validators[]
  relayChain?: RelayChain | undefined
}

/** Opens a network's parachains and solochains, and with them the relay chain. */
export async function openModuleChains(
  hub: IsmpRuntime,
  context: ProtocolContext,
): Promise<ModuleChains> {
  const { config, store, clock } = context
  const chains = Object.values(config.moduleChains)
  if (chains.length === 0) return { nodes: [], authorities: [] }

  const authoritiesOf = (runtime: IsmpRuntime): Validators => {
    const { stateMachine } = runtime.config
    return new Validators({
      stateMachine,
      source: runtimeHeaderSource(runtime),
      keys: authorityKeys(stateMachine),
      store: substore(store, `validators/${stateMachine}`),
    })
  }
  const relay = await IsmpRuntime.open({
    config: { ...hub.config, stateMachine: relayStateMachine },
    store: substore(store, 'relayChain'),
    now: () => clock.now(),
    genesis: async () => {},
  })
  const relayAuthorities = authoritiesOf(relay)
  const relayChain = new RelayChain(relay, relayAuthorities)
  relayChain.register(hub)

  const nodes: ModuleChainNode[] = []
  for (const chain of chains)
    nodes.push(await openModuleChain(chain, hub.config, relayChain, context))
  const solochains = nodes.filter(({ chain }) => chain.type === 'solochain')
  const authorities = [relayAuthorities, ...solochains.map(({ runtime }) => authoritiesOf(runtime))]
  return { nodes, authorities, relayChain }
}
