import type { Database, Entry } from './store.ts'

/** Keys are grouped by folder (all up to the last slash), so that a scan skips unrelated history. */
export function folderOf(key: string): string {
  return key.slice(0, key.lastIndexOf('/') + 1)
}

export function createMemoryStore(): Database {
  const folders = new Map<string, Map<string, Uint8Array>>()
  const read = (key: string): Uint8Array | undefined => folders.get(folderOf(key))?.get(key)

  return {
    get: async (key) => read(key),
    getMany: async (keys) => keys.map(read),
    async scan(prefix) {
      const entries: Entry[] = []
      for (const [name, folder] of folders) {
        if (!name.startsWith(prefix) && name !== folderOf(prefix)) continue
        for (const entry of folder) if (entry[0].startsWith(prefix)) entries.push(entry)
      }
      return entries.sort(([a], [b]) => (a < b ? -1 : 1))
    },
    async write(batch) {
      for (const [key, value] of batch) {
        const name = folderOf(key)
        const folder = folders.get(name) ?? new Map<string, Uint8Array>()
        if (value) folder.set(key, value)
        else folder.delete(key)
        if (folder.size > 0) folders.set(name, folder)
        else folders.delete(name)
      }
    },
    close: async () => {},
  }
}
