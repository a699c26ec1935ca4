import { createStore, useStore } from '../../lib/store.ts'
import { carriedOver } from '../../network/carryOver.ts'
import { devnet } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { openTemplate, type Template, templates } from './templates.ts'

/** By template: text that was typed here and that the network's store has not given back yet. */
const unsaved = createStore<Record<string, string | undefined>>({})

export type Source = { template: Template; text: string; save(text: string): Promise<void> }

/** What the user has made of the open template. It is kept in the network's store. */
export function useSource(): { data: Source | undefined; error: Error | null } {
  const openName = useStore(openTemplate)
  const template: Template = templates.find(({ name }) => name === openName) ?? templates[0]
  const { name } = template
  const typed = useStore(unsaved)[name]
  const stored = useRead('sources', null, () => carriedOver.then(() => devnet.sources.list()))

  async function save(text: string): Promise<void> {
    const isLatest = (): boolean => unsaved.get()[name] === text
    unsaved.set({ ...unsaved.get(), [name]: text })
    // Keys that come during one write share the next.
    await navigator.locks.request('playground.sources', async () => {
      if (!isLatest()) return
      await (text === template.source
        ? devnet.sources.remove(name)
        : devnet.sources.set(name, text))
      await stored.refetch()
      if (isLatest()) unsaved.set({ ...unsaved.get(), [name]: undefined })
    })
  }
  const data = stored.data && {
    template,
    text: typed ?? stored.data[name] ?? template.source,
    save,
  }
  return { data, error: stored.error }
}
