import type { NetworkControls } from '../network/controls.ts'
import type { Link } from './link.ts'

type Control = (...params: unknown[]) => Promise<unknown>

/** The network's controls, each forwarded over the link by its name. */
export function remoteControls(link: Link): NetworkControls {
  const forward =
    (method: string): Control =>
    (...params) =>
      link.call('controls', { method, params })

  // `then` and `toJSON` are probed by `await` and by loggers; they are not controls.
  const group = (name: string): object =>
    new Proxy(
      {},
      {
        get: (_, key) =>
          typeof key === 'string' && key !== 'then' && key !== 'toJSON'
            ? forward(`${name}.${key}`)
            : undefined,
      },
    )

  return {
    relayers: group('relayers'),
    ismp: group('ismp'),
    snapshots: group('snapshots'),
    contracts: group('contracts'),
    sources: group('sources'),
    id: forward('id'),
    config: forward('config'),
    settle: forward('settle'),
    now: forward('now'),
    increaseTime: forward('increaseTime'),
    faucet: forward('faucet'),
    snapshot: forward('snapshot'),
    revert: forward('revert'),
    export: forward('export'),
    import: forward('import'),
    reset: forward('reset'),
  } satisfies Record<keyof NetworkControls, object> as NetworkControls
}
