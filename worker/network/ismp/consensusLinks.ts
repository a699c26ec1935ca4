import { encodeFunctionData, type Hex } from 'viem'
import { sendTransaction } from 'viem/actions'
import { hostOf } from '../../../sdk/ismp/host.ts'
import type { FollowedStateMachine } from '../../../sdk/ismp/hubSchema.ts'
import { consensusCall } from '../../../sdk/ismp/relay/hostSteps.ts'
import { evmClientId } from '../../hub/hub.ts'
import { submitSigned } from '../../hub/signedCalls.ts'
import type { ChainEndpoint } from '../../relayer/chainEndpoint.ts'
import type { Validators } from '../../relayer/consensus/validators.ts'
import { systemAccount } from '../accounts.ts'
import { encodeConsensusStart } from './deployment.ts'
import type { HubNode } from './hubNode.ts'

export type Periods = { challengePeriod?: bigint | undefined; unbondingPeriod?: bigint | undefined }

/** One consensus client, as its admin handles it. */
export type AdminLink = {
  /** Those of the chain that the client follows. */
  validators: Validators
  trustedState(): Promise<Hex>
  update(proof: Hex): Promise<unknown>
  setPeriods(periods: Periods): Promise<unknown>
  /** Makes a frozen or expired client work again, from `trustedState`. */
  restart(trustedState: Hex): Promise<unknown>
}

/** Under automine it has taken effect when this resolves. */
export function sendAsAdmin(
  { client }: ChainEndpoint,
  data: Hex,
  to = hostOf(client).address,
): Promise<unknown> {
  return sendTransaction(client, { account: systemAccount('admin'), to, data })
}

export function setFrozenStatus(endpoint: ChainEndpoint, status: number): Promise<unknown> {
  const { abi } = hostOf(endpoint.client)
  return sendAsAdmin(
    endpoint,
    encodeFunctionData({ abi, functionName: 'setFrozenState', args: [status] }),
  )
}

/** A host's client of the hub. */
export function hostLink({ hubValidators }: HubNode, endpoint: ChainEndpoint): AdminLink {
  const { client } = endpoint
  const host = hostOf(client)
  return {
    validators: hubValidators,
    trustedState: () => client.readContract({ ...host, functionName: 'consensusState' }),
    update(proof) {
      const { to, data } = consensusCall(client, proof)
      return sendAsAdmin(endpoint, data, to)
    },
    async setPeriods(periods) {
      const params = await client.readContract({
        ...host,
        functionName: 'hostParams',
        blockTag: 'pending',
      })
      const { challengePeriod = params.challengePeriod, unbondingPeriod = params.unStakingPeriod } =
        periods
      const args = [{ ...params, challengePeriod, unStakingPeriod: unbondingPeriod }] as const
      return sendAsAdmin(
        endpoint,
        encodeFunctionData({ abi: host.abi, functionName: 'updateHostParams', args }),
      )
    },
    async restart(trustedState) {
      await sendAsAdmin(endpoint, encodeConsensusStart(trustedState))
      return setFrozenStatus(endpoint, 0)
    },
  }
}

/** The hub's client of a chain. */
export function hubLink(
  { client: { hub } }: HubNode,
  { client }: ChainEndpoint,
  validators: Validators,
): AdminLink {
  const { stateMachine } = validators
  const admin = systemAccount('admin')
  async function followed(): Promise<FollowedStateMachine> {
    const found = await hub('ismp_queryStateMachine', stateMachine)
    if (!found) throw new Error(`The hub does not follow ${stateMachine}.`)
    return found
  }
  return {
    validators,
    trustedState: async () => (await followed()).consensusState,
    async update(proof) {
      const { consensusStateId } = await followed()
      return hub('ismp_handleUnsigned', [{ type: 'consensus', consensusStateId, proof }])
    },
    async setPeriods({ challengePeriod, unbondingPeriod }) {
      const { consensusStateId } = await followed()
      const challengePeriods =
        challengePeriod === undefined ? [] : [{ stateMachine, challengePeriod }]
      return submitSigned(hub, admin, 'update_consensus_state', {
        consensusStateId,
        unbondingPeriod,
        challengePeriods,
      })
    },
    async restart(consensusState) {
      const { consensusStateId, unbondingPeriod, challengePeriod, status } = await followed()
      if (status === 'active') return undefined
      return submitSigned(hub, admin, 'create_consensus_client', {
        consensusStateId,
        clientId: evmClientId,
        consensusState,
        unbondingPeriod,
        stateMachines: [{ stateMachine, challengePeriod, host: hostOf(client).address }],
      })
    },
  }
}
