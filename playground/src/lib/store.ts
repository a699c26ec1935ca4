import { useSyncExternalStore } from 'react'
import * as v from 'valibot'

/** A value that outlives the view that shows it. */
export type Store<value> = {
  get(): value
  set(value: value): void
  subscribe(listener: () => void): () => void
}

export function createStore<value>(initial: value): Store<value> {
  const listeners = new Set<() => void>()
  let current = initial
  return {
    get: () => current,
    set(value) {
      current = value
      for (const listener of listeners) listener()
    },
    subscribe(listener) {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },
  }
}

/** A store that survives a reload and follows other tabs, where the browser allows storage. */
export function createSavedStore<value>(
  name: string,
  schema: v.GenericSchema<unknown, value>,
  fallback: value,
): Store<value> {
  const key = `playground.${name}`
  function load(): value {
    try {
      return v.parse(schema, JSON.parse(localStorage.getItem(key) ?? ''))
    } catch {
      return fallback
    }
  }

  const store = createStore(load())
  addEventListener('storage', (event) => event.key === key && store.set(load()))
  return {
    ...store,
    set(value) {
      store.set(value)
      try {
        localStorage.setItem(key, JSON.stringify(value))
      } catch {
        // Storage is full or forbidden. The value still serves until the page closes.
      }
    },
  }
}

export function useStore<value>(store: Store<value>): value {
  return useSyncExternalStore(store.subscribe, store.get)
}
