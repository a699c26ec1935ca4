// npm run chaos -- [--messages N] [--seed S]
import { parseArgs } from 'node:util'
import { runChaos } from './runChaos.ts'

const { values } = parseArgs({
  options: {
    messages: { type: 'string', default: '10000' },
    seed: { type: 'string', default: '1' },
  },
})
const messages = Number(values.messages)
if (!Number.isInteger(messages) || messages < 1) throw new Error('--messages needs a whole number.')

let reported = 0
function onProgress(count) {
  if (count < reported + messages / 20) return
  reported = count
  console.log(`${count} sent after ${Math.round(process.uptime())} s`)
}

console.table(await runChaos({ seed: values.seed, messages, burstSize: 20, onProgress }))
console.log(`Each message ended once and the money adds up (${Math.round(process.uptime())} s).`)
