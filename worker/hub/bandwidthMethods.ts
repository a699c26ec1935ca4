import { method, type RpcMethods } from '../rpc/handler.ts'
import { BandwidthError, getBandwidth } from './bandwidth.ts'
import { RefusedError } from './errors.ts'
import { handleMessages } from './handlers/handleMessages.ts'
import type { IsmpRuntime } from './runtime.ts'
import { bytes, hubMessage, stateMachine } from './schemas.ts'

export function bandwidthMethods(runtime: IsmpRuntime): RpcMethods {
  return {
    ismp_queryBandwidth: method({ stateMachine, app: bytes }, (app) =>
      runtime.config.metersBandwidth ? getBandwidth(runtime.state(), app) : undefined,
    ),
    // The size of a GET's answer is known only once its proof is read, so this runs the message on
    // a state that is never sealed.
    ismp_queryBandwidthShortfall: method({ message: hubMessage }, ({ message }) =>
      handleMessages(runtime.state(), [message]).catch((error: unknown) => {
        if (!(error instanceof RefusedError)) throw error
        return error instanceof BandwidthError ? error.shortfall : undefined
      }),
    ),
  }
}
