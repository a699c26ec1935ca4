import * as v from 'valibot'
import { encodeFunctionData, keccak256, stringToHex } from 'viem'
import type { Wallet } from '../../../sdk/actions/assertWalletChain.ts'
import { getContractAddress, isModuleChain } from '../../../sdk/clients/chain.ts'
import { feeTokenAbi } from '../../../sdk/contracts/generated/ismp.ts'
import { CrossyardError } from '../../../sdk/errors/base.ts'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { IsmpVersionError } from '../../../sdk/ismp/errors.ts'
import { gatewayName } from '../../../sdk/ismp/gateway/asset.ts'
import { hostOf } from '../../../sdk/ismp/host.ts'
import { toRuntimeCall } from '../../../sdk/ismp/hubClient.ts'
import type { HubEvidence } from '../../../sdk/ismp/hubSchema.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import type { ConsensusLink } from '../../../sdk/ismp/status.ts'
import { submitSigned } from '../../../sdk/ismp/submitSigned.ts'
import { relayStateMachine } from '../../hub/consensus/grandpaClient.ts'
import { decodeTrustedState } from '../../hub/consensus/votes.ts'
import { hubStateMachine } from '../../hub/hub.ts'
import { getValidators } from '../../relayer/consensus/finalityMethods.ts'
import type { Validators } from '../../relayer/consensus/validators.ts'
import { SerialQueue } from '../../utils/serialQueue.ts'
import { UnknownChainError } from '../errors.ts'
import { addAsset } from '../gateway/addAsset.ts'
import type { ModuleChainNode } from '../moduleChains/node.ts'
import { addressSchema, amountSchema, countSchema, hexSchema } from '../optionSchemas.ts'
import type { ProtocolContext } from '../protocol.ts'
import {
  type AdminLink,
  type AdminSeat,
  hostLink,
  runtimeLink,
  sendAsAdmin,
  setFrozenStatus,
} from './consensusLinks.ts'
import type { HubNode } from './hubNode.ts'
import { unbondingPeriodSchema } from './options.ts'

/** In the order of Solidity's `FrozenStatus`. */
const frozenStatuses = ['none', 'incoming', 'outgoing', 'all'] as const

const anyChainId = v.pipe(v.number(), v.safeInteger())
const link = { chainId: anyChainId, on: v.picklist(['hub', 'host']) }
const app = {
  chainId: anyChainId,
  app: hexSchema(/^0x([0-9a-f]{2})+$/i, "expected an address, or a module's id in hex"),
}
const anyChain = v.union([v.number(), v.literal('hub')])
const schemas = {
  setHostFrozen: v.strictObject({ chainId: countSchema, status: v.picklist(frozenStatuses) }),
  setPeriods: v.strictObject({
    ...link,
    challengePeriod: v.optional(countSchema),
    unbondingPeriod: v.optional(unbondingPeriodSchema),
  }),
  rotateValidators: v.strictObject({ chainId: anyChain }),
  lie: v.strictObject({
    ...link,
    // No fisherman watches a chain with modules.
    chainId: v.pipe(anyChainId, v.minValue(0, 'expected the id of an EVM chain')),
    equivocate: v.optional(v.boolean(), false),
    stateRoot: v.optional(
      hexSchema(/^0x[0-9a-f]{64}$/i, 'expected 32 bytes in hex'),
      keccak256(stringToHex('a lie')),
    ),
  }),
  restoreConsensus: v.strictObject(link),
  mintFeeToken: v.strictObject({ chainId: countSchema, to: addressSchema, amount: amountSchema }),
  grantBandwidth: v.strictObject({
    ...app,
    bytes: countSchema,
    duration: v.optional(countSchema, 30 * 86_400),
  }),
  setBandwidthExempt: v.strictObject({ ...app, isExempt: v.boolean() }),
  callAsAdmin: v.strictObject({ chainId: anyChain, call: v.string(), args: v.unknown() }),
  addGatewayAsset: v.strictObject({ chainId: countSchema, token: addressSchema }),
}

type Input<name extends keyof typeof schemas> = v.InferInput<(typeof schemas)[name]>

/** `on: 'hub'` means the hub's client of chain `chainId`, and `on: 'host'` that chain's client of the hub. */
export type IsmpControls = {
  /** Stops or resumes a host's incoming messages, its outgoing ones, or both. */
  setHostFrozen(parameters: Input<'setHostFrozen'>): Promise<void>
  /** Changes a consensus client's periods, in seconds. */
  setPeriods(parameters: Input<'setPeriods'>): Promise<void>
  /** Replaces the validators of a chain or of the hub. Resolves with the new set's id. */
  rotateValidators(parameters: Input<'rotateValidators'>): Promise<bigint>
  /**
   * Has validators sign a header with a false state root, and gives it to the client. Fishermen veto it.
   * With `equivocate` they sign the true header too, and a fraud proof freezes the client.
   */
  lie(parameters: Input<'lie'>): Promise<{ height: bigint }>
  /** Starts a frozen or expired client again, from the current validators. */
  restoreConsensus(parameters: Input<'restoreConsensus'>): Promise<void>
  mintFeeToken(parameters: Input<'mintFeeToken'>): Promise<void>
  /** Prepays bytes for an app's messages. They expire after `duration` seconds, by default 30 days. */
  grantBandwidth(parameters: Input<'grantBandwidth'>): Promise<void>
  /** Puts an app on the hub's allow list, where it needs no bandwidth, or takes it off. */
  setBandwidthExempt(parameters: Input<'setBandwidthExempt'>): Promise<void>
  /** Makes a signed call as the admin of the hub, or of a parachain or a solochain. */
  callAsAdmin(parameters: Input<'callAsAdmin'>): Promise<HubEvidence>
  /** Makes an ERC-20 on `chainId` an asset of every token gateway. Resolves with its symbol. */
  addGatewayAsset(parameters: Input<'addGatewayAsset'>): Promise<string>
}

export function createIsmpControls(
  node: HubNode,
  { config, endpoints, keys }: ProtocolContext,
): IsmpControls {
  // Each reads before it writes, and they share the admin's nonces.
  const turns = new SerialQueue()

  function control<output, result>(
    schema: v.GenericSchema<unknown, output>,
    run: (parameters: output) => Promise<result>,
  ): (input: unknown) => Promise<result> {
    return async (input) => {
      const parsed = v.safeParse(schema, input)
      if (parsed.success) return turns.run(() => run(parsed.output))
      const [issue] = parsed.issues
      throw new InvalidArgumentError(v.getDotPath(issue) ?? 'parameters', issue.message)
    }
  }

  function seatOn(chainId: number): AdminSeat {
    const endpoint = endpoints.find(({ chain }) => chain.id === chainId)
    if (!endpoint)
      throw new UnknownChainError(
        chainId,
        endpoints.map(({ chain }) => chain.id),
      )
    return { client: endpoint.client, account: keys('admin', chainId) }
  }

  function moduleChainOf(chainId: number): ModuleChainNode {
    const found = node.moduleChains.find(({ chain }) => chain.chainId === chainId)
    if (!found)
      throw new InvalidArgumentError(
        'chainId',
        "expected the id of one of the network's `moduleChains`",
      )
    return found
  }

  /** The chain whose validators sign for this one. */
  function signerOf(chainId: number | 'hub'): string {
    if (chainId === 'hub') return hubStateMachine
    if (!isModuleChain(chainId)) return toStateMachineId(seatOn(chainId).client.chain.id)
    const { type, stateMachine } = moduleChainOf(chainId).chain
    return type === 'parachain' ? relayStateMachine : stateMachine
  }

  function linkOf({ chainId, on }: ConsensusLink): AdminLink {
    const admin = keys('admin')
    if (isModuleChain(chainId)) {
      const { chain, client } = moduleChainOf(chainId)
      return on === 'hub'
        ? runtimeLink(node.hub, admin, chain.stateMachine)
        : runtimeLink(toRuntimeCall(client), admin, hubStateMachine)
    }
    const seat = seatOn(chainId)
    if (on === 'host') return hostLink(seat)
    return runtimeLink(node.hub, admin, toStateMachineId(chainId), hostOf(seat.client).address)
  }

  async function orderBandwidth(
    call: string,
    { chainId, ...args }: { chainId: number },
  ): Promise<void> {
    if (!config.ismp.bandwidth)
      throw new IsmpVersionError(
        'This hub charges no bandwidth.',
        'Set `ismp: { version: 2, bandwidth: true }`.',
      )
    const stateMachine = toStateMachineId(chainId)
    if (!(await node.hub('ismp_queryStateMachine', stateMachine)))
      throw new UnknownChainError(
        chainId,
        endpoints.map(({ chain }) => chain.id),
      )
    await submitSigned(node.hub, keys('admin'), call, { stateMachine, ...args })
  }

  const validatorsOf = (stateMachine: string): Validators =>
    getValidators(node.validators, stateMachine)
  const toSeconds = (period: number | undefined): bigint | undefined =>
    period === undefined ? undefined : BigInt(period)

  return {
    setHostFrozen: control(schemas.setHostFrozen, async ({ chainId, status }) => {
      await setFrozenStatus(seatOn(chainId), frozenStatuses.indexOf(status))
    }),
    setPeriods: control(
      schemas.setPeriods,
      async ({ challengePeriod, unbondingPeriod, ...where }) => {
        await linkOf(where).setPeriods({
          challengePeriod: toSeconds(challengePeriod),
          unbondingPeriod: toSeconds(unbondingPeriod),
        })
      },
    ),
    rotateValidators: control(schemas.rotateValidators, ({ chainId }) =>
      validatorsOf(signerOf(chainId)).rotate(),
    ),
    lie: control(schemas.lie, async ({ equivocate, stateRoot, ...where }) => {
      const link = linkOf(where)
      const trusted = decodeTrustedState(await link.trustedState())
      const lie = await validatorsOf(trusted.stateMachine).prove(
        trusted,
        {},
        { equivocate, stateRoot },
      )
      if (!lie)
        throw new CrossyardError(
          'NoFinalBlockError',
          'The chain has no new final block to lie about.',
          { advice: 'Mine some blocks.' },
        )
      await link.update(lie.proof)
      return { height: lie.height }
    }),
    restoreConsensus: control(schemas.restoreConsensus, async (where) => {
      const link = linkOf(where)
      // From the same height, or the old lie could be submitted again.
      const { stateMachine, latestHeight } = decodeTrustedState(await link.trustedState())
      await link.restart(await validatorsOf(stateMachine).trustedState(latestHeight))
    }),
    grantBandwidth: control(schemas.grantBandwidth, (grant) =>
      orderBandwidth('grant_bandwidth', grant),
    ),
    setBandwidthExempt: control(schemas.setBandwidthExempt, (exemption) =>
      orderBandwidth('set_bandwidth_exempt', exemption),
    ),
    mintFeeToken: control(schemas.mintFeeToken, async ({ chainId, to, amount }) => {
      const seat = seatOn(chainId)
      const data = encodeFunctionData({
        abi: feeTokenAbi,
        functionName: 'mint',
        args: [to, amount],
      })
      await sendAsAdmin(seat, data, getContractAddress(seat.client.chain, 'feeToken'))
    }),
    callAsAdmin: control(schemas.callAsAdmin, ({ chainId, call, args }) => {
      const chain = chainId === 'hub' ? node.hub : toRuntimeCall(moduleChainOf(chainId).client)
      return submitSigned(chain, keys('admin'), call, args)
    }),
    addGatewayAsset: control(schemas.addGatewayAsset, ({ chainId, token }) =>
      addAsset(token, {
        home: seatOn(chainId),
        others: endpoints.flatMap(({ chain }) => (chain.id === chainId ? [] : seatOn(chain.id))),
        moduleChains: node.moduleChains.flatMap(({ chain, client }) =>
          chain.modules.includes(gatewayName)
            ? ({ ...client, account: keys('admin') } as Wallet)
            : [],
        ),
      }),
    ),
  }
}
