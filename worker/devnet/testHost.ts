import type { NetworkOptions } from '../network/options.ts'
import type { Target } from '../network/router.ts'
import type { RpcRequest } from '../rpc/handler.ts'
import type { BackendEvent, OpenBackend } from './backend.ts'
import type { DevWallet } from './wallet/types.ts'
import { fromOutcome, type Outcome } from './wire.ts'

/** What the Playwright fixture puts in a page, so that the app uses the test's network and wallet. */
export type TestHost = {
  wallet: DevWallet
  /** Checks the app's options against the test's network. */
  join(options: NetworkOptions): Promise<Outcome>
  call(target: Target, request: RpcRequest): Promise<Outcome>
  subscribe(listener: (event: BackendEvent) => void): () => void
}

export const testHostKey = '__crossyardTestHost'

export function findTestHost(): TestHost | undefined {
  return Reflect.get(globalThis, testHostKey)
}

export function hostedBackend(host: TestHost): OpenBackend {
  return async ({ options }, onEvent) => {
    fromOutcome(await host.join(options))
    const unsubscribe = host.subscribe(onEvent)
    return {
      call: async (target, request) => fromOutcome(await host.call(target, request)),
      close: async () => unsubscribe(),
    }
  }
}
