import { createContext, type ReactNode, use, useSyncExternalStore } from 'react'
import { useLocation } from 'wouter'
import { createStore } from './store.ts'

/** By the path of scopes that leads to each. They last as long as the page. */
const values = createStore<ReadonlyMap<string, unknown>>(new Map())

const Scope = createContext('')

/** Keeps the values inside it apart from those of the same names elsewhere. Scopes nest. */
export function KeptScope({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return <Scope value={`${use(Scope)}${name}/`}>{children}</Scope>
}

type Kept<value> = [value: value, set: (value: value) => void]

/**
 * `useState` for what a person types or chooses: it outlives its view. Until it is set, and again
 * once it is set to `undefined`, it follows `initial`.
 */
export function useKept<value>(name: string, initial: value): Kept<value>
export function useKept<value>(name: string): Kept<value | undefined>
export function useKept(name: string, initial?: unknown): Kept<unknown> {
  const key = use(Scope) + name
  const kept = useSyncExternalStore(values.subscribe, () => values.get().get(key))
  return [kept ?? initial, (value) => keep(key, value)]
}

/** Sets a value from outside its view. `path` is its scopes and its name, with slashes between. */
export function keep(path: string, value: unknown): void {
  values.set(new Map(values.get()).set(path, value))
}

const inPlace = 'inPlace'

/** Puts a choice that names a place into the URL, with no new entry in the history. */
export function useRewriteUrl(): (href: string) => void {
  const [, navigate] = useLocation()
  return (href) => navigate(href, { replace: true, state: inPlace })
}

/** Whether the URL changed under a view that stays, whose scroll position and focus stay too. */
export function isUrlRewritten(): boolean {
  return history.state === inPlace
}
