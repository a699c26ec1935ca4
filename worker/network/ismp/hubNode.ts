import { custom, toHex } from 'viem'
import { createIsmpHubClient, type IsmpHubClient } from '../../../sdk/ismp/hubClient.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { consensusCalls, createConsensusClient } from '../../hub/consensus/calls.ts'
import { evmClientId, hubConfig, hubStateMachine } from '../../hub/hub.ts'
import { createRuntimeRpc } from '../../hub/rpc.ts'
import { IsmpRuntime } from '../../hub/runtime.ts'
import type { State } from '../../hub/state.ts'
import { finalityMethods } from '../../relayer/consensus/finalityMethods.ts'
import {
  evmHeaderSource,
  type HeaderSource,
  runtimeHeaderSource,
} from '../../relayer/consensus/headerSource.ts'
import { trustedStateOf, Validators } from '../../relayer/consensus/validators.ts'
import type { RpcHandler } from '../../rpc/handler.ts'
import { substore } from '../../store/store.ts'
import { systemAccount } from '../accounts.ts'
import type { NetworkConfig } from '../options.ts'
import type { ProtocolContext } from '../protocol.ts'
import { hubFishermanRoles, validatorKeys } from './roles.ts'

/** The hub, and the simulated validators of every chain, behind one JSON-RPC. */
export type HubNode = {
  rpc: RpcHandler
  client: IsmpHubClient
  hubValidators: Validators
  /** By chain id. */
  chainValidators: ReadonlyMap<number, Validators>
}

async function followChains(state: State, { chains, ismp }: NetworkConfig): Promise<void> {
  for (const { id, contracts } of chains) {
    const stateMachine = toStateMachineId(id)
    await createConsensusClient(state, {
      consensusStateId: toHex(id, { size: 4 }),
      clientId: evmClientId,
      consensusState: trustedStateOf(stateMachine, validatorKeys(stateMachine), 0n, 0n),
      unbondingPeriod: BigInt(ismp.unbondingPeriod),
      stateMachines: [
        { stateMachine, challengePeriod: BigInt(ismp.challengePeriod), host: contracts.ismpHost },
      ],
    })
  }
}

export async function openHubNode({
  config,
  store,
  clock,
  endpoints,
  notifyChanged,
}: ProtocolContext): Promise<HubNode> {
  const now = (): bigint => clock.now()
  const runtime = await IsmpRuntime.open({
    config: hubConfig({
      version: config.ismp.version,
      admin: systemAccount('admin').address,
      fishermen: hubFishermanRoles.map((role) => systemAccount(role).address),
    }),
    store: substore(store, 'hub'),
    now,
    genesis: (state) => followChains(state, config),
  })
  runtime.sealed.subscribe(notifyChanged)

  const validatorsOf = (stateMachine: string, source: HeaderSource): Validators =>
    new Validators({
      stateMachine,
      source,
      keys: validatorKeys(stateMachine),
      store: substore(store, `validators/${stateMachine}`),
    })
  const hubValidators = validatorsOf(hubStateMachine, runtimeHeaderSource(runtime))
  const chainValidators = new Map(
    endpoints.map((endpoint) => {
      const { id } = endpoint.chain
      return [id, validatorsOf(toStateMachineId(id), evmHeaderSource(endpoint, now))]
    }),
  )
  const rpc = createRuntimeRpc(
    runtime,
    consensusCalls,
    finalityMethods([hubValidators, ...chainValidators.values()]),
  )
  const client = createIsmpHubClient({
    transport: custom({ request: (request) => rpc(request) }, { retryCount: 0 }),
  })
  return { rpc, client, hubValidators, chainValidators }
}
