import { ownTables } from '../config/config.ts'
import { Table } from '../config/table.ts'
import { nodeUrl } from '../config/values.ts'

/** `text` is the URL as it was given, with any `${VARIABLE}` in it. */
export type NodeArgument = { name: string | undefined; url: URL; text: string }

/** Reads each `URL` or `NAME=URL`. A fault names the argument by its place, since it may hold a secret. */
export function readNodeArguments(args: readonly string[]): NodeArgument[] {
  const faults: string[] = []
  const nodes = args.flatMap((argument, at) => {
    const [, name, text = ''] = /^(?:([a-z][\w-]*)=)?(.*)$/is.exec(argument) ?? []
    const table = new Table({ url: text }, process.env, `Node ${at + 1}'s `, faults)
    if (name && ownTables.includes(name))
      table.fault('name', `expected none of ${ownTables.join(', ')}`)
    const url = table.required('url', nodeUrl)
    return url ? { name, url, text } : []
  })
  if (faults.length > 0) throw new Error(faults.join('\n'))
  return nodes
}
