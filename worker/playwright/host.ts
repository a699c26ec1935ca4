import { randomUUID } from 'node:crypto'
import type { BrowserContext } from '@playwright/test'
import type { Address } from 'viem'
import { connectToNetwork } from '../devnet/localBackend.ts'
import { testHostKey } from '../devnet/testHost.ts'
import { devWalletInfo } from '../devnet/wallet/devWalletInfo.ts'
import { toOutcome } from '../devnet/wire.ts'
import type { Network } from '../network/network.ts'
import { type HostCalls, type HostEvent, pageScript } from './pageScript.ts'
import type { TestWallet } from './testWallet.ts'
import { within } from './within.ts'

const bindingName = '__crossyardAskTest'
/** A frame that is blocked by a dialog, or has yet to load, must not hold up the wallet for good. */
const deliveryMs = 5000

/** Gives every page of `context` the test's network and wallet. Returns the function that ends it. */
export async function hostInContext(
  context: BrowserContext,
  network: Network,
  wallet: TestWallet,
): Promise<() => Promise<void>> {
  /** A page that is closing or navigating misses the event, as it would in a real browser. */
  function broadcast(event: HostEvent): Promise<unknown> {
    const frames = context.pages().flatMap((page) => page.frames())
    const emit = ([key, one]: readonly [string, HostEvent]): void =>
      Reflect.get(window, key)?.emit(one)
    const deliveries = frames.map((frame) => frame.evaluate(emit, [testHostKey, event] as const))
    return within<unknown>(deliveryMs, Promise.allSettled(deliveries), () => undefined)
  }

  const backend = connectToNetwork(network, (payload) => broadcast({ name: 'network', payload }))
  wallet.forwardEvents(broadcast)
  const calls: HostCalls = {
    join: (options) => toOutcome(network.join({ options })),
    call: (target, request) => toOutcome(backend.call(target, request)),
    wallet: (request, chainId) => toOutcome(wallet.answerPage(request, chainId)),
    selectAccount: (address) => toOutcome(wallet.selectAccount(address as Address)),
  }

  await context.exposeBinding(bindingName, (_source, name: keyof HostCalls, args: unknown[]) =>
    Reflect.apply(calls[name], undefined, args),
  )
  const info = { ...devWalletInfo, uuid: randomUUID() }
  await context.addInitScript(pageScript, { hostKey: testHostKey, bindingName, info })
  return () => backend.close()
}
