import type { BlockTarget } from '../hubSchema.ts'
import type { IsmpWaitReason } from '../status.ts'
import type { LeafPacket } from '../types.ts'

export type Wait = { type: 'wait'; waitingFor: IsmpWaitReason }

/** Work on the hub, with proofs from chain `chainId`. */
export type HubStep = {
  chainId: number
} /** `isRenewal`: the hub holds a block that would do, but the node has pruned its state. */ & (
  | { type: 'updateHub'; target: BlockTarget; isRenewal?: boolean }
  /** Gives the hub an old block, for a GET to read. */
  | { type: 'proveAncestry'; height: bigint }
  /** Hands the message to the hub. */
  | { type: 'submit'; height: bigint }
  | { type: 'timeOutOnHub'; height: bigint }
)

/** A step that ends in an app's callback. `height` is the hub's. */
export type CallbackStep = { chainId: number; height: bigint } & (
  | { type: 'deliver'; leaf: LeafPacket }
  | { type: 'timeOut' }
)

/** A call to the handler of chain `chainId`. */
export type HostStep = CallbackStep | { type: 'updateHost'; chainId: number; target: BlockTarget }

/** Work on the chain with modules `chainId`, with proofs from `witness`: the hub, or a chain that it lists. */
type ModuleChainLink = { chainId: number; witness: string }
export type FollowStep = ModuleChainLink & { type: 'follow'; target: BlockTarget }
/** Ends in a module's callback: the delivery of `leaf`, or without one the timeout. */
export type HandleStep = ModuleChainLink & {
  type: 'handle'
  height: bigint
  leaf: LeafPacket | undefined
}

/** `delivered` and `cleared` end a message: by a receipt, or by its source no longer holding it. */
export type End = {
  type: 'delivered' | 'cleared'
  /** `undefined` for the hub. */
  chainId: number | undefined
}

export type Step = HubStep | HostStep | FollowStep | HandleStep | Wait | End

export type Plan = {
  step: Step
  /** The deadline has passed, and the step is on the way to a refund. */
  isTimeout: boolean
}

export function wait(waitingFor: IsmpWaitReason): Wait {
  return { type: 'wait', waitingFor }
}

export function isHubStep(step: Step): step is HubStep {
  return ['updateHub', 'proveAncestry', 'submit', 'timeOutOnHub'].includes(step.type)
}

export function isCallbackStep(step: Step): step is CallbackStep {
  return step.type === 'deliver' || step.type === 'timeOut'
}

export function isEnd(step: Step): step is End {
  return step.type === 'delivered' || step.type === 'cleared'
}
