import type { BackendEvent } from '../devnet/backend.ts'
import type { TestHost } from '../devnet/testHost.ts'
import type { Outcome } from '../devnet/wire.ts'
import type { RpcRequest } from '../rpc/handler.ts'

/** What the page can ask of the test. */
export type HostCalls = {
  join: TestHost['join']
  call: TestHost['call']
  wallet(request: RpcRequest, chainId?: number): Promise<Outcome>
  selectAccount(address: string): Promise<Outcome>
}

/** What the test tells the page: an event of the network, or one of the wallet. */
export type HostEvent = { name: string; payload: unknown }

export type PageScriptSettings = {
  hostKey: string
  bindingName: string
  info: { name: string; rdns: string; icon: string; uuid: string }
}

type Listener = (payload: never) => void

/** Runs in the page before its own scripts. It is sent there as text, so it can use no import. */
export function pageScript({ hostKey, bindingName, info }: PageScriptSettings): void {
  const listeners = new Map<string, Set<Listener>>()
  const events = {
    on(name: string, listener: Listener): object {
      // Each page has its own `connect`, once it has a listener.
      if (name === 'connect' && !listeners.has(name))
        askWallet('wallet', { method: 'eth_chainId' }).then(
          (chainId) => emit({ name, payload: { chainId } }),
          () => {},
        )
      listeners.set(name, (listeners.get(name) ?? new Set()).add(listener))
      return this
    },
    removeListener(name: string, listener: Listener): object {
      listeners.get(name)?.delete(listener)
      return this
    },
  }

  function emit({ name, payload }: HostEvent): void {
    for (const listener of [...(listeners.get(name) ?? [])]) listener(payload as never)
  }

  const ask = (name: keyof HostCalls, ...args: unknown[]): Promise<Outcome> =>
    Reflect.get(window, bindingName)(name, args)

  async function askWallet(name: keyof HostCalls, ...args: unknown[]): Promise<unknown> {
    const outcome = await ask(name, ...args)
    if ('value' in outcome) return outcome.value
    throw Object.assign(new Error(outcome.error.message), outcome.error.fields)
  }

  const providerOn = (chainId?: number): object => ({
    ...events,
    request: (request: RpcRequest) => askWallet('wallet', request, chainId),
  })
  const wallet = {
    ...providerOn(),
    forChain: providerOn,
    selectAccount: (address: string) => askWallet('selectAccount', address),
  }

  Reflect.set(window, hostKey, {
    wallet,
    join: (...args: unknown[]) => ask('join', ...args),
    call: (...args: unknown[]) => ask('call', ...args),
    subscribe(listener: (event: BackendEvent) => void) {
      events.on('network', listener)
      return () => events.removeListener('network', listener)
    },
    emit,
  })

  Reflect.set(window, 'ethereum', wallet)
  const detail = Object.freeze({ info, provider: wallet })
  const announce = (): boolean =>
    window.dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }))
  window.addEventListener('eip6963:requestProvider', announce)
  announce()
}
