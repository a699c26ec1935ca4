// npm run chaos -- [--messages N] [--seed S] [--hosted]
import { parseArgs } from 'node:util'
import { runChaos } from './runChaos.ts'
import { runHostedChaos } from './runHostedChaos.ts'

const { values } = parseArgs({
  options: {
    messages: { type: 'string' },
    hosted: { type: 'boolean', default: false },
    seed: { type: 'string', default: '1' },
  },
})
const messages = Number(values.messages ?? (values.hosted ? 1000 : 10_000))
if (!Number.isInteger(messages) || messages < 1) throw new Error('--messages needs a whole number.')

let reported = 0
function onProgress(count) {
  if (count < reported + messages / 20) return
  reported = count
  console.log(`${count} sent after ${Math.round(process.uptime())} s`)
}

const run = values.hosted ? runHostedChaos : runChaos
console.table(await run({ seed: values.seed, messages, burstSize: 20, onProgress }))
console.log(`Each message ended once and the money adds up (${Math.round(process.uptime())} s).`)
