// npm run bench -- [ROW...]: prints a Markdown table, and its progress on stderr.
import { availableParallelism, cpus, loadavg, type } from 'node:os'
import { rows } from './rows.ts'
import { heading, toMarkdown } from './table.ts'

const asked = process.argv.slice(2)
const unknown = asked.filter((name) => !Object.hasOwn(rows, name))
if (unknown.length > 0) {
  console.error(`No such row: ${unknown.join(', ')}. The rows are ${Object.keys(rows).join(', ')}.`)
  process.exit(2)
}

const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${type()}, Node ${process.versions.node}`
const load = loadavg()[0].toFixed(1)
const lines = []
for (const name of asked.length > 0 ? asked : Object.keys(rows)) {
  try {
    lines.push(...(await rows[name]()).map(toMarkdown))
    console.error(`${name}: done after ${Math.round(process.uptime())} s`)
  } catch (error) {
    // A missed target is a result. A row that breaks, or whose engines disagree, is a failure.
    console.error(`${name}: failed. ${error.message}`)
    process.exitCode = 1
  }
}
console.log(`\n${machine}, load average ${load} at the start.\n\n${[heading, ...lines].join('\n')}`)
