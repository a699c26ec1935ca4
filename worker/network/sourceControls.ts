import * as v from 'valibot'
import type { Network } from './network.ts'
import { nameSchema, parseArgument } from './parseArgument.ts'
import { readSources, removeSource, writeSource } from './sources.ts'

/** The text that the user is working on, by path. A revert and a reset both keep it. */
export type SourceControls = {
  list(): Promise<Record<string, string>>
  set(path: string, text: string): Promise<void>
  remove(path: string): Promise<void>
}

const textSchema = v.string('expected text')

export function createSourceControls(network: Network): SourceControls {
  const parsePath = (path: string): string => parseArgument('path', nameSchema, path)
  return {
    list: () => network.use(({ store }) => readSources(store)),
    set: (path, text) =>
      network.change(({ store }) =>
        writeSource(store, parsePath(path), parseArgument('text', textSchema, text)),
      ),
    remove: (path) => network.change(({ store }) => removeSource(store, parsePath(path))),
  }
}
