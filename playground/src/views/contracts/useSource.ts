import { useStore } from '../../lib/store.ts'
import { carriedOver } from '../../network/carryOver.ts'
import { devnet } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { storeSources, unsaved } from '../../network/sources.ts'
import { openTemplate, type Template, templates } from './templates.ts'

export type Source = { template: Template; text: string; save(text: string): Promise<void> }

/** What the user has made of the open template. It is kept in the network's store. */
export function useSource(): { data: Source | undefined; error: Error | null } {
  const openName = useStore(openTemplate)
  const template: Template = templates.find(({ name }) => name === openName) ?? templates[0]
  const { name } = template
  const typed = useStore(unsaved)[name]
  const stored = useRead('sources', null, () => carriedOver.then(() => devnet.sources.list()))

  function save(text: string): Promise<void> {
    unsaved.set({ ...unsaved.get(), [name]: text === template.source ? null : text })
    return storeSources(stored.refetch)
  }
  const text = (typed === undefined ? stored.data?.[name] : typed) ?? template.source
  return { data: stored.data && { template, text, save }, error: stored.error }
}
