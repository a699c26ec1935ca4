import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { createDevnet } from 'crossyard/devnet'
import { ping } from '../artifacts.ts'
import { messages, networkOf } from '../messageWork.ts'

const seconds = 5

/** Watches a network on disk that has carried messages, and has nothing more to do. */
export async function run(folder) {
  const devnet = await createDevnet({ persist: folder })
  await messages(networkOf(devnet), ping)
  await devnet.settle()
  // The compiler's threads are still at work.
  await sleep(1000)

  const storedBytes = () =>
    readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)
  const before = { bytes: storedBytes(), cpu: process.cpuUsage() }
  await sleep(seconds * 1000)
  const { user, system } = process.cpuUsage(before.cpu)
  return {
    cpuPercent: (user + system) / (seconds * 10_000),
    writtenBytes: storedBytes() - before.bytes,
    timers: process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length,
  }
}
