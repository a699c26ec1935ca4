import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { expect, onTestFinished, test } from 'vitest'
import { createDevnet, deleteDevnet } from '../../worker/devnet/node.ts'
import { tempFolder } from '../support/tempFolder.ts'

const bob = '0x00000000000000000000000000000000000b0b00'
const payer = [process.execPath, 'e2e/durability/payForever.js']

function run([command, ...args]) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  onTestFinished(() => void child.kill('SIGKILL'))
  const lines = []
  createInterface(child.stdout).on('line', (line) => lines.push(line))
  return { child, lines, closed: once(child, 'close') }
}

async function paidIn(persist) {
  const devnet = await createDevnet({ persist })
  const client = devnet.client(devnet.chains.alpha.id)
  const [balance, height] = [
    await client.getBalance({ address: bob }),
    await client.getBlockNumber(),
  ]
  await devnet.close()
  expect(height).toBe(balance)
  return Number(balance)
}

test('a second process is refused, and a killed one loses nothing that it acknowledged', async () => {
  const persist = tempFolder()
  const { child, lines, closed } = run([...payer, persist, bob])
  await expect.poll(() => lines.length, { timeout: 120_000 }).toBeGreaterThan(5)
  for (const attempt of [() => createDevnet({ persist }), () => deleteDevnet(persist)])
    await expect(attempt()).rejects.toMatchObject({ name: 'StorageLockedError' })

  child.kill('SIGKILL')
  await closed
  // One more may have been stored and not yet printed.
  expect([lines.length, lines.length + 1]).toContain(await paidIn(persist))

  await deleteDevnet(persist)
  expect(existsSync(persist)).toBe(false)
})

// A limit on file size makes the operating system refuse writes, as a full disk does.
test.skipIf(process.platform === 'win32')(
  'a full disk is a named error, and leaves the last whole state',
  async () => {
    const persist = tempFolder()
    const limited = ['bash', '-c', 'trap "" XFSZ; ulimit -f 1500; exec "$@"', 'bash']
    const { lines, closed } = run([...limited, ...payer, persist, bob])
    expect(await closed).toEqual([0, null])
    expect(lines.pop()).toBe('StorageFullError')
    expect(lines.length).toBeGreaterThan(0)
    expect(await paidIn(persist)).toBe(lines.length)
  },
)
