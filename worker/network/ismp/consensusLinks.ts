import { type Address, encodeFunctionData, type Hex, type LocalAccount } from 'viem'
import { sendTransaction } from 'viem/actions'
import {
  hostMessagesAbi,
  ismpHostAbi,
  ismpHostV2Abi,
} from '../../../sdk/contracts/generated/ismp.ts'
import { hostOf } from '../../../sdk/ismp/host.ts'
import type { HubCall } from '../../../sdk/ismp/hubClient.ts'
import type { FollowedStateMachine } from '../../../sdk/ismp/hubSchema.ts'
import { consensusCall } from '../../../sdk/ismp/relay/hostSteps.ts'
import { submitSigned } from '../../../sdk/ismp/submitSigned.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import { grandpaClientId } from '../../hub/consensus/grandpaClient.ts'
import { evmClientId } from '../../hub/hub.ts'
import type { ChainEndpoint } from '../../relayer/chainEndpoint.ts'
import { encodeConsensusStart } from './deployment.ts'

type Periods = { challengePeriod?: bigint | undefined; unbondingPeriod?: bigint | undefined }

/** One consensus client, as its admin handles it. */
export type AdminLink = {
  trustedState(): Promise<Hex>
  update(proof: Hex): Promise<unknown>
  setPeriods(periods: Periods): Promise<unknown>
  /** Makes a frozen or expired client work again, from `trustedState`. */
  restart(trustedState: Hex): Promise<unknown>
}

/** A chain, and the account that administers its contracts. */
export type AdminSeat = { client: ChainEndpoint['client']; account: LocalAccount }

/** Under automine it has taken effect when this resolves. */
export function sendAsAdmin(
  { client, account }: AdminSeat,
  data: Hex,
  to = hostOf(client).address,
): Promise<unknown> {
  return sendTransaction(client, { account, to, data })
}

export function setFrozenStatus(seat: AdminSeat, status: number): Promise<unknown> {
  const abi = hostMessagesAbi
  return sendAsAdmin(
    seat,
    encodeFunctionData({ abi, functionName: 'setFrozenState', args: [status] }),
  )
}

/** A host's client of the hub. */
export function hostLink(seat: AdminSeat): AdminLink {
  const { client } = seat
  const host = hostOf(client)
  return {
    trustedState: () => client.readContract({ ...host, functionName: 'consensusState' }),
    update(proof) {
      const { to, data } = consensusCall(client, proof)
      return sendAsAdmin(seat, data, to)
    },
    async setPeriods(periods) {
      const abi = versionOf(client.chain).number === 1 ? ismpHostAbi : ismpHostV2Abi
      const params = await client.readContract({
        ...host,
        abi,
        functionName: 'hostParams',
        blockTag: 'pending',
      })
      const { challengePeriod = params.challengePeriod, unbondingPeriod = params.unStakingPeriod } =
        periods
      const args = [{ ...params, challengePeriod, unStakingPeriod: unbondingPeriod }] as const
      return sendAsAdmin(seat, encodeFunctionData({ abi, functionName: 'updateHostParams', args }))
    },
    async restart(trustedState) {
      await sendAsAdmin(seat, encodeConsensusStart(trustedState))
      return setFrozenStatus(seat, 0)
    },
  }
}

/** The client by which the hub, or a chain with modules, follows a chain. `host` is that chain's, if it has an EVM. */
export function runtimeLink(
  runtime: HubCall,
  admin: LocalAccount,
  stateMachine: string,
  host?: Address,
): AdminLink {
  async function followed(): Promise<FollowedStateMachine> {
    const found = await runtime('ismp_queryStateMachine', stateMachine)
    if (!found) throw new Error(`That chain does not follow ${stateMachine}.`)
    return found
  }
  return {
    trustedState: async () => (await followed()).consensusState,
    async update(proof) {
      const { consensusStateId } = await followed()
      return runtime('ismp_handleUnsigned', [{ type: 'consensus', consensusStateId, proof }])
    },
    async setPeriods({ challengePeriod, unbondingPeriod }) {
      const { consensusStateId } = await followed()
      const challengePeriods =
        challengePeriod === undefined ? [] : [{ stateMachine, challengePeriod }]
      return submitSigned(runtime, admin, 'update_consensus_state', {
        consensusStateId,
        unbondingPeriod,
        challengePeriods,
      })
    },
    async restart(consensusState) {
      const { consensusStateId, unbondingPeriod, challengePeriod, status } = await followed()
      if (status === 'active') return undefined
      return submitSigned(runtime, admin, 'create_consensus_client', {
        consensusStateId,
        clientId: host ? evmClientId : grandpaClientId,
        consensusState,
        unbondingPeriod,
        stateMachines: [{ stateMachine, challengePeriod, host }],
      })
    },
  }
}
