import { zeroAddress } from 'viem'
import { routeOf } from '../packet.ts'
import type { IsmpWaitReason } from '../status.ts'
import type { IsmpMessage } from '../types.ts'
import { buildHubMessage } from './hubSteps.ts'
import type { HubStep } from './step.ts'
import type { NetworkView } from './view.ts'

/** Says so if the hub would refuse a message because its sender has too little bandwidth. */
export async function findShortfall(
  view: NetworkView,
  message: IsmpMessage,
  step: HubStep,
): Promise<IsmpWaitReason | undefined> {
  if (step.type !== 'submit') return undefined
  const account = await view.hub(
    'ismp_queryBandwidth',
    routeOf(message).source,
    message.request.from,
  )
  if (!account || account.isExempt) return undefined
  const submission = await buildHubMessage(view, step, [message], zeroAddress)
  const shortfall = submission && (await view.hub('ismp_queryBandwidthShortfall', submission))
  if (!shortfall) return undefined
  const { stateMachine, app, needed, available } = shortfall
  const description = `The hub refuses the message: it needs ${needed} bytes of prepaid bandwidth, and ${app} on ${stateMachine} has ${available}.`
  return { reason: 'bandwidth', description, ...shortfall }
}
