// Version 2's protocol fee: each app prepays for the bytes that the hub carries for it.

import * as v from 'valibot'
import { concat, type Hex, keccak256, size, stringToHex } from 'viem'
import { encodeStruct } from '../../sdk/ismp/defineVersion.ts'
import type { Bandwidth, BandwidthShortfall } from '../../sdk/ismp/hubSchema.ts'
import { requestOf, routeOf } from '../../sdk/ismp/packet.ts'
import type { LeafPacket } from '../../sdk/ismp/types.ts'
import { RefusedError } from './errors.ts'
import { bandwidthRecord } from './records.ts'
import { bytes, stateMachine, uint64 } from './schemas.ts'
import { type SignedCalls, signedCall } from './signedCalls.ts'
import { type State, stateKey } from './state.ts'

type App = { stateMachine: string; app: Hex }
type Account = Omit<Bandwidth, 'available'>

export class BandwidthError extends RefusedError {
  readonly shortfall: BandwidthShortfall

  constructor(shortfall: BandwidthShortfall) {
    const { stateMachine, app, needed, available } = shortfall
    super(
      'InsufficientBandwidth',
      `${app} on ${stateMachine} needs ${needed} bytes, and has ${available}`,
    )
    this.shortfall = shortfall
  }
}

function keyOf({ stateMachine, app }: App): Hex {
  return stateKey('Bandwidth', concat([keccak256(stringToHex(stateMachine)), app]))
}

/** Without the grants that have expired. */
export async function getBandwidth(state: State, app: App): Promise<Bandwidth> {
  const account = await state.getRecord(keyOf(app), bandwidthRecord)
  const grants = account?.grants.filter(({ expiresAt }) => expiresAt > state.now) ?? []
  const available = grants.reduce((sum, grant) => sum + grant.bytes, 0n)
  return { isExempt: account?.isExempt ?? false, grants, available }
}

function putAccount(state: State, app: App, { isExempt, grants }: Account): Promise<void> {
  return state.setRecord(keyOf(app), { isExempt, grants })
}

/** Charges a POST, or the answer to a GET, to the app that sent the request. Old grants go first. */
export async function debitBandwidth(state: State, packet: LeafPacket): Promise<void> {
  if (!state.config.metersBandwidth) return
  const app = { stateMachine: routeOf(requestOf(packet)).source, app: packet.request.from }
  const { isExempt, grants, available } = await getBandwidth(state, app)
  if (isExempt) return
  const needed = BigInt(size(encodeStruct(state.config.rules.version.handlerAbi, packet)))
  if (needed > available) throw new BandwidthError({ ...app, needed, available })

  let owed = needed
  const left = grants.flatMap((grant) => {
    const taken = owed < grant.bytes ? owed : grant.bytes
    owed -= taken
    return taken < grant.bytes ? { ...grant, bytes: grant.bytes - taken } : []
  })
  await putAccount(state, app, { isExempt, grants: left })
  state.emit({ type: 'BandwidthConsumed', ...app, bytes: needed })
}

const appFields = { stateMachine, app: bytes }

export const bandwidthCalls: SignedCalls = {
  grant_bandwidth: signedCall(
    ({ admin }) => [admin],
    v.object({ ...appFields, bytes: uint64, duration: uint64 }),
    async (state, { bytes, duration, ...app }) => {
      const { isExempt, grants } = await getBandwidth(state, app)
      const grant = { bytes, expiresAt: state.now + duration }
      await putAccount(state, app, { isExempt, grants: [...grants, grant] })
      state.emit({ type: 'BandwidthGranted', ...app, ...grant })
    },
  ),
  set_bandwidth_exempt: signedCall(
    ({ admin }) => [admin],
    v.object({ ...appFields, isExempt: v.boolean() }),
    async (state, { isExempt, ...app }) => {
      await putAccount(state, app, { ...(await getBandwidth(state, app)), isExempt })
      state.emit({ type: 'BandwidthExemptionSet', ...app, isExempt })
    },
  ),
}
