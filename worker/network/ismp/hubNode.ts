import { custom, toHex } from 'viem'
import { createIsmpHubClient, type HubCall } from '../../../sdk/ismp/hubClient.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { toWire } from '../../../sdk/ismp/wire.ts'
import { bandwidthCalls } from '../../hub/bandwidth.ts'
import { bandwidthMethods } from '../../hub/bandwidthMethods.ts'
import {
  consensusCalls,
  createConsensusClient,
  type NewConsensusClient,
} from '../../hub/consensus/calls.ts'
import { feeMethods } from '../../hub/fees/rpc.ts'
import { withdrawalCalls } from '../../hub/fees/withdraw.ts'
import { evmClientId, hubConfig, hubStateMachine } from '../../hub/hub.ts'
import { feeOrderCalls } from '../../hub/moduleChain/protocolFees.ts'
import { createRuntimeRpc } from '../../hub/rpc.ts'
import { IsmpRuntime } from '../../hub/runtime.ts'
import type { State } from '../../hub/state.ts'
import { finalityMethods } from '../../relayer/consensus/finalityMethods.ts'
import {
  evmHeaderSource,
  type HeaderSource,
  runtimeHeaderSource,
} from '../../relayer/consensus/headerSource.ts'
import { Validators } from '../../relayer/consensus/validators.ts'
import type { RpcHandler, RpcMethods } from '../../rpc/handler.ts'
import { substore } from '../../store/store.ts'
import { startClients } from '../moduleChains/consensus.ts'
import type { ModuleChainNode } from '../moduleChains/node.ts'
import { openModuleChains } from '../moduleChains/open.ts'
import type { NetworkChain } from '../options.ts'
import type { ProtocolContext } from '../protocol.ts'
import { hubFishermanRoles, initialConsensusState, validatorKeys } from './roles.ts'

/** The hub, and the simulated validators of every chain, behind one JSON-RPC. */
export type HubNode = {
  rpc: RpcHandler
  hub: HubCall
  /** Those of the hub and of each chain. None if they run elsewhere. */
  validators: readonly Validators[]
  moduleChains: readonly ModuleChainNode[]
}

/** The hub's client of an EVM chain, as it starts. */
export function newChainClient(
  { id, contracts }: NetworkChain,
  { config: { ismp }, keys }: ProtocolContext,
): NewConsensusClient {
  const stateMachine = toStateMachineId(id)
  return {
    consensusStateId: toHex(id, { size: 4 }),
    clientId: evmClientId,
    consensusState: initialConsensusState(stateMachine, keys),
    unbondingPeriod: BigInt(ismp.unbondingPeriod),
    stateMachines: [
      { stateMachine, challengePeriod: BigInt(ismp.challengePeriod), host: contracts.ismpHost },
    ],
  }
}

async function followChains(state: State, context: ProtocolContext): Promise<void> {
  for (const chain of context.config.chains)
    await createConsensusClient(state, newChainClient(chain, context))
  const others = state.config.moduleChains ?? []
  if (others.length > 0) await startClients(state, context.config, others)
}

export async function openHubNode(context: ProtocolContext, more: RpcMethods): Promise<HubNode> {
  const { config, store, clock, endpoints, keys, notifyChanged } = context
  const now = (): bigint => clock.now()
  const runtime = await IsmpRuntime.open({
    config: hubConfig({
      version: config.ismp.version,
      metersBandwidth: config.ismp.bandwidth,
      moduleChains: Object.values(config.moduleChains).map(({ stateMachine }) => stateMachine),
      admin: keys('admin').address,
      fishermen: hubFishermanRoles.map((role) => keys(role).address),
    }),
    store: substore(store, 'hub'),
    now,
    genesis: (state) => followChains(state, context),
  })
  runtime.sealed.subscribe(notifyChanged)

  const validatorsOf = (stateMachine: string, source: HeaderSource): Validators =>
    new Validators({
      stateMachine,
      source,
      keys: validatorKeys(stateMachine, keys),
      store: substore(store, `validators/${stateMachine}`),
    })
  const { nodes: moduleChains, authorities, relayChain } = await openModuleChains(runtime, context)
  const validators = [
    ...authorities,
    validatorsOf(hubStateMachine, runtimeHeaderSource(runtime)),
    ...endpoints.map((endpoint) =>
      validatorsOf(toStateMachineId(endpoint.chain.id), evmHeaderSource(endpoint, now)),
    ),
  ]
  const treasuries = new Map(
    config.chains.map(({ id, contracts }) => [
      toStateMachineId(id),
      { hostManager: contracts.ismpHostManager, token: contracts.feeToken },
    ]),
  )
  const rpc = createRuntimeRpc(
    runtime,
    { ...consensusCalls, ...bandwidthCalls, ...withdrawalCalls(treasuries), ...feeOrderCalls },
    {
      ...finalityMethods(validators, relayChain),
      ...feeMethods(runtime),
      ...bandwidthMethods(runtime),
      ...more,
    },
  )
  const { hub } = createIsmpHubClient({
    transport: custom({ request: (request) => rpc(request) }, { retryCount: 0 }),
  })
  return { rpc, hub, validators, moduleChains }
}

/** A hub that runs elsewhere. */
export function connectHubNode(hub: HubCall): HubNode {
  const forward = hub as (method: string, ...params: unknown[]) => Promise<unknown>
  const rpc: RpcHandler = async ({ method, params }) =>
    toWire(await forward(method, ...(Array.isArray(params) ? params : [])))
  return { rpc, hub, validators: [], moduleChains: [] }
}
