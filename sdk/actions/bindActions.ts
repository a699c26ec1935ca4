import type { Client } from 'viem'

type Actions = Record<string, (client: Client, parameters: never) => unknown>

/** The actions without their first argument. Type parameters are lost. */
export type BoundActions<actions> = {
  [name in keyof actions]: actions[name] extends (
    client: Client,
    ...rest: infer rest
  ) => infer result
    ? (...rest: rest) => result
    : never
}

export function bindActions<actions extends Actions>(
  client: Client,
  actions: actions,
): BoundActions<actions> {
  const entries = Object.entries(actions).map(([name, action]) => [
    name,
    (parameters: never) => action(client, parameters),
  ])
  return Object.fromEntries(entries)
}
